// A folder of annotated recordings holds TASK/HALF/NAME.ogg, with the references beside it: NAME.csv, NAME.KIND.csv.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { analyze } from '../../../../src/index.js';
import { readRecording } from '../../../../test/support/recordings.js';

/** The lines of a CSV file, each cut at its commas. */
export type Rows = string[][];

export interface Excerpt {
  name: string;
  /** Mono, at `rate`. */
  samples: Float32Array;
  rate: number;
  /** The rows of NAME.csv, or of NAME.KIND.csv. There are none if the file is missing. */
  reference(kind?: string): Rows;
}

/** The recordings in a folder, sorted by name. */
export function listRecordings(folder: string): string[] {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names
    .filter((name) => /\.(wav|flac|ogg|mp3)$/i.test(name))
    .sort()
    .map((name) => join(folder, name));
}

/** A recording as a device with this rate would deliver it, and its references, which by default lie beside it. */
export async function readExcerpt(path: string, rate: number, referenceStem?: string): Promise<Excerpt> {
  const { dir, name } = parse(path);
  const stem = referenceStem ?? join(dir, name);
  const recording = await readRecording(path);
  return {
    name,
    samples: resample(recording.samples, recording.rate, rate),
    rate,
    reference: (kind) => readRows(kind ? `${stem}.${kind}.csv` : `${stem}.csv`),
  };
}

function readRows(path: string): Rows {
  const lines = existsSync(path) ? readFileSync(path, 'utf8').split('\n') : [];
  return lines.filter((line) => line.trim()).map((line) => line.split(',').map((cell) => cell.trim()));
}

/** Frames that neither overlap nor leave gaps are the resampled signal itself. */
export function resample(samples: Float32Array, fromRate: number, toRate: number): Float32Array {
  if (fromRate === toRate) return samples;
  const size = 1024;
  const padded = new Float32Array(samples.length + Math.ceil((size * fromRate) / toRate));
  padded.set(samples);
  const config = { sampleRate: toRate, stft: { fftSize: size, hopSize: size, center: false } };
  const { waveform } = analyze(padded, fromRate, { features: ['waveform'], config });
  return waveform.data.subarray(0, Math.floor((samples.length * toRate) / fromRate));
}
