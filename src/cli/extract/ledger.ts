// The record that --resume goes by: which recording and settings each output file came from. Each run appends to a
// hidden file of its own in the output folder, because runs on several machines cannot safely share one.
import { createHash, randomUUID } from 'node:crypto';
import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isA } from '../../config/check.js';
import { systemPath } from '../file-names.js';
import type { ExtractSettings } from './extract-file.js';
import { VERSION } from './version.js';

const FILE_NAME = /^\.resume-[\w-]+\.jsonl$/;

/** A recording, as far as it can be told from another without reading it. */
export interface RecordingStamp {
  path: string;
  bytes: number;
  /** In milliseconds. `undefined` for audio that may be different next time: standard input, or a part of a file. */
  modified: number | undefined;
}

/** One line of the record. */
interface Entry {
  /** The output's name under the output folder, and its size and time, which show whether it is still that file. */
  name: string;
  bytes: number;
  modified: number;
  settings: string;
  version: string;
  source: RecordingStamp;
}

export type OutputState =
  | 'missing'
  | 'finished'
  /** From this recording and these settings, but the recording or melstream has changed since. */
  | 'outdated'
  | 'other-settings'
  | 'unknown';

/** Of all that decides an output's content, besides what its name shows. The order of a config's keys does not. */
function digestOf({ config, channel }: ExtractSettings): string {
  const sortKeys = (_: string, value: unknown): unknown =>
    isA('Object', value) ? Object.fromEntries(Object.entries(value!).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  return createHash('sha256').update(JSON.stringify({ config, channel }, sortKeys)).digest('base64url').slice(0, 22);
}

function* readEntries(path: string): Generator<Entry> {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch {
    // Another run has just removed its own. Without a record, work is only done again.
    return;
  }
  for (let start = 0, end = bytes.indexOf('\n'); end >= 0; start = end + 1, end = bytes.indexOf('\n', start)) {
    const entry = parseEntry(bytes.toString('utf8', start, end));
    if (entry) yield entry;
  }
}

/** A run that was killed may have left half a line. */
function parseEntry(line: string): Entry | undefined {
  try {
    const entry: Entry = JSON.parse(line);
    return typeof entry.source.path === 'string' ? entry : undefined;
  } catch {
    return undefined;
  }
}

/** What earlier runs have recorded. */
export class Ledger {
  readonly #out: string;
  readonly #settings: string;
  readonly #entries = new Map<string, Entry[]>();

  constructor(out: string, settings: ExtractSettings) {
    this.#out = out;
    this.#settings = digestOf(settings);
    const files = existsSync(out) ? readdirSync(out).filter((name) => FILE_NAME.test(name)) : [];
    for (const file of files) {
      for (const entry of readEntries(join(out, file))) {
        if (!this.#entries.has(entry.name)) this.#entries.set(entry.name, []);
        this.#entries.get(entry.name)!.push(entry);
      }
    }
  }

  /** Of the output `name`, which `source` is to give. */
  stateOf(name: string, source: RecordingStamp): OutputState {
    const stats = statSync(systemPath(join(this.#out, name)), { throwIfNoEntry: false });
    if (!stats) return 'missing';
    const all = this.#entries.get(name) ?? [];
    const current = all.filter(({ bytes, modified }) => bytes === stats.size && modified === stats.mtimeMs);
    if (current.some(({ settings }) => settings !== this.#settings)) return 'other-settings';

    const ours = current.filter((entry) => entry.source.path === source.path);
    if (ours.length === 0) return 'unknown';
    const isUnchanged = ({ version, source: then }: Entry): boolean =>
      version === VERSION && then.bytes === source.bytes && then.modified === source.modified;
    return source.modified !== undefined && ours.some(isUnchanged) ? 'finished' : 'outdated';
  }
}

/** This run's part of the record. Its file is made with the first entry. */
export class LedgerWriter {
  readonly #path: string;
  readonly #settings: string;
  #lines = '';

  constructor(out: string, settings: ExtractSettings) {
    this.#path = join(out, `.resume-${randomUUID()}.jsonl`);
    this.#settings = digestOf(settings);
  }

  /** Notes an output that is now in place. */
  add({ name, path }: { name: string; path: string }, source: RecordingStamp): void {
    const { size, mtimeMs } = statSync(systemPath(path));
    const entry: Entry = { name, bytes: size, modified: mtimeMs, settings: this.#settings, version: VERSION, source };
    this.#lines += `${JSON.stringify(entry)}\n`;
  }

  flush(): void {
    const lines = this.#lines;
    this.#lines = '';
    if (lines) appendFileSync(this.#path, lines);
  }

  remove(): void {
    rmSync(this.#path, { force: true });
  }
}
