// The recordings that the detector is scored on. None of them trains it.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { readRecording } from '../../test/support/recordings.js';
import { UsageError, userFile, userFolder } from '../arguments.js';
import { resample } from './detector.js';

export const RATE = 16000;
const MUSIC_SECONDS = 6;

/** Seconds. */
export interface Span {
  start: number;
  end: number;
}

export interface Clip {
  /** At `RATE`. */
  samples: Float32Array;
  speech: Span[];
}

export type SetName = 'mixes' | 'meetings' | 'music' | 'sounds';
export type Sets = Record<SetName, Clip[]>;

function filesIn(folder: string, pattern: RegExp): string[] {
  const names = readdirSync(userFolder(folder), { recursive: true, encoding: 'utf8' });
  const matches = names.filter((name) => pattern.test(basename(name))).sort();
  if (matches.length === 0) throw new UsageError(`No file in ${folder} matches ${pattern}.`);
  return matches.map((name) => join(folder, name));
}

async function readClips(paths: string[], speechOf: (path: string) => Span[] = () => []): Promise<Clip[]> {
  const clips: Clip[] = [];
  for (const path of paths) {
    const { samples, rate } = await readRecording(path);
    clips.push({ samples: resample(samples, rate, RATE), speech: speechOf(path) });
  }
  return clips;
}

/** Beside a recording lies NAME.scv: its name, then a start, an end and 0 or 1 for each stretch. */
function speechBeside(path: string): Span[] {
  const [, ...fields] = readFileSync(userFile(path.replace(/\.\w+$/, '.scv')), 'utf8').split(',');
  const numbers = fields.map(Number);
  const spans: Span[] = [];
  for (let at = 0; at < numbers.length; at += 3) {
    const [start, end, isSpeech] = numbers.slice(at, at + 3);
    if (isSpeech) spans.push({ start, end });
  }
  return spans;
}

export async function readSets(folder: string): Promise<Sets> {
  const pieces = await readClips(filesIn(join(folder, 'corpora/speech-music/music'), /\.ogg$/));
  return {
    mixes: await readClips(filesIn(join(folder, 'speech/tuning/mixes'), /\.opus$/), speechBeside),
    meetings: await readClips(filesIn(join(folder, 'speech/tuning/meetings'), /\.opus$/), speechBeside),
    music: pieces.map((piece) => ({ ...piece, samples: piece.samples.slice(0, MUSIC_SECONDS * RATE) })),
    sounds: await readClips(filesIn(join(folder, 'corpora/esc-10'), /^5-.*\.ogg$/)),
  };
}

/** Clean sentences. A line of labels.tsv is a path with no extension, a tab, and spans such as 0.4-2.1. */
export function readSentences(folder: string): Promise<Clip[]> {
  const lines = readFileSync(userFile(join(folder, 'speech/labels.tsv')), 'utf8').split('\n');
  return readClips(filesIn(join(folder, 'audio/speech'), /\.flac$/), (path) => {
    const line = lines.find((line) => line.includes(`/${basename(path, extname(path))}\t`));
    if (!line) throw new UsageError(`speech/labels.tsv has no line for ${path}.`);
    const spans = line.split('\t')[1].split(' ');
    return spans.map((span) => span.split('-').map(Number)).map(([start, end]) => ({ start, end }));
  });
}

export function mapSets<T>(sets: Sets, change: (clips: Clip[], name: SetName) => T): Record<SetName, T> {
  const entries = Object.entries(sets).map(([name, clips]) => [name, change(clips, name as SetName)]);
  return Object.fromEntries(entries);
}
