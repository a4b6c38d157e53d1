import { mkdtempSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { assertValid, oneOf, refuse, suggest } from '../../config/check.js';
import { type ChannelChoice, checkChannelChoice } from '../../decode/speakers.js';
import type { DecodeOptions } from '../decode/index.js';
import { OutOfReach } from '../decode/out-of-reach.js';
import { Inputs, STANDARD_INPUT } from '../extract/inputs.js';
import { stageRecording } from '../extract/staging.js';
import { LOST_BYTE, systemPath } from '../file-names.js';
import { explainError, printable } from '../messages.js';
import { FileMeter } from './measure.js';
import { TABLES } from './tables.js';

const USAGE = `Usage: melstream loudness FILES… [options]

Prints each recording's integrated loudness, loudness range and true peak, and its highest momentary (M)
and short-term (S) loudness, by ITU-R BS.1770 and EBU R 128. It takes up to six channels.
FILES are files, folders, quoted patterns, or - for standard input.

  --format FORMAT    table (default), csv or jsonl
  --channel N        measure one channel as mono: a number from 0, or a name such as left or center
  --partial          take what there is of a file that breaks off`;

// They take many values, so that an option given twice is seen.
const OPTIONS = {
  format: { type: 'string', multiple: true },
  channel: { type: 'string', multiple: true },
  partial: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

const EXIT = { done: 0, someFilesFailed: 1 };

interface LoudnessCommand {
  inputs: string[];
  format: keyof typeof TABLES;
  options: DecodeOptions;
}

function parseCommand(args: string[]): LoudnessCommand | 'help' {
  const known = Object.keys(OPTIONS).map((name) => `--${name}`);
  for (const token of parseArgs({ args, options: OPTIONS, strict: false, tokens: true }).tokens) {
    if (token.kind !== 'option' || Object.hasOwn(OPTIONS, token.name)) continue;
    refuse(`${token.rawName} is not an option. ${suggest(token.rawName, known)}`);
  }
  const { values, positionals: inputs } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  if (values.help) return 'help';
  if (inputs.length === 0) refuse('There is nothing to read. Name audio files or folders after "loudness".');
  if (inputs.indexOf(STANDARD_INPUT) !== inputs.lastIndexOf(STANDARD_INPUT)) refuse('Name standard input only once.');

  const single = (name: 'format' | 'channel'): string | undefined => {
    const given = values[name] ?? [];
    if (given.length > 1) refuse(`--${name} is given ${given.length} times. Give it once.`);
    return given[0];
  };
  const format = single('format') ?? 'table';
  assertValid(format, '--format', oneOf(...Object.keys(TABLES)));
  const given = single('channel');
  const channel = given !== undefined && /^\d+$/.test(given) ? Number(given) : given;
  if (channel !== undefined) assertValid(channel, '--channel', checkChannelChoice);
  const options = { channel: channel as ChannelChoice | undefined, partial: values.partial ?? false };
  return { inputs, format: format as keyof typeof TABLES, options };
}

function tell(kind: 'warning' | 'error', path: string, message: string): void {
  console.error(printable(`${kind}: ${path === STANDARD_INPUT ? 'standard input' : path}: ${message}`));
}

/** A folder for standard input, which goes when the process does. */
function createScratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'melstream-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  }
  return folder;
}

/** `melstream loudness`. A file that fails is named, and the rest go on. */
export async function run(args: string[]): Promise<number> {
  const command = parseCommand(args.slice(1));
  if (command === 'help') {
    console.log(USAGE);
    return EXIT.done;
  }
  const { recordings, unreadable, passedOver } = new Inputs(command.inputs);
  for (const { path, reason } of unreadable) tell('error', path, reason);
  for (const { path, reason } of passedOver) tell('warning', path, `Not read. ${reason}`);

  const { header, line } = TABLES[command.format];
  const meter = new FileMeter(command.options);
  let scratchFolder: string | undefined;
  let failedCount = unreadable.length;
  let measuredCount = 0;
  if (header && recordings.length > 0) console.log(header);
  for (const { path, rank } of recordings) {
    try {
      const isStaged = path === STANDARD_INPUT || systemPath(resolve(path)).toString().includes(LOST_BYTE);
      if (isStaged) scratchFolder ??= createScratchFolder();
      const readable = isStaged ? await stageRecording(path, resolve(path), scratchFolder!) : path;
      const { measures, warnings } = await meter.measure(readable);
      console.log(line(path, measures));
      for (const warning of warnings) tell('warning', path, warning);
      measuredCount++;
    } catch (error) {
      // A search of a folder also finds films with no sound, and formats that need ffmpeg.
      const isOptional = error instanceof OutOfReach && rank !== undefined && rank > 0;
      if (isOptional) tell('warning', path, `Not read. ${explainError(error)}`);
      else tell('error', path, explainError(error));
      if (!isOptional) failedCount++;
    }
  }
  return failedCount === 0 && measuredCount > 0 ? EXIT.done : EXIT.someFilesFailed;
}
