// The folder that holds a trained denoiser, and the sounds made with it.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toWav } from 'melstream';
import type { Layer } from '../../src/extras/nn/layer.js';
import { joinRows } from '../../src/extras/nn/rows.js';
import { UsageError, userFile } from '../arguments.js';
import { DIGIT_RATE } from '../experiments/recordings.js';
import { createDenoiser } from './denoiser.js';
import { drawSteps, type Row } from './picture.js';
import { toSound } from './spectrograms.js';

/** Every weight as a 32-bit float, layer after layer. */
export const MODEL_FILE = 'denoiser.f32';

export function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new UsageError(`Cannot make the folder ${folder}: ${(error as Error).message}`);
  }
}

export function saveDenoiser(folder: string, { parameters }: Layer): void {
  writeFileSync(join(folder, MODEL_FILE), joinRows(parameters.map(({ values }) => values)));
}

export function loadDenoiser(folder: string): Layer {
  const path = userFile(join(folder, MODEL_FILE));
  const bytes = readFileSync(path);
  const denoiser = createDenoiser(Math.random);
  const neededBytes = denoiser.parameters.reduce((sum, { values }) => sum + values.byteLength, 0);
  if (bytes.length !== neededBytes) {
    throw new UsageError(`${path} has ${bytes.length} bytes, but a denoiser has ${neededBytes}. Train it again.`);
  }
  let start = 0;
  for (const { values } of denoiser.parameters) start += bytes.copy(new Uint8Array(values.buffer), 0, start);
  return denoiser;
}

/** Writes a WAV file for each row, and one picture of all. The seed in their names keeps those of other calls. */
export async function saveSounds(folder: string, rows: Row[], seed: number): Promise<void> {
  for (const { digit, path } of rows) {
    const wav = toWav(toSound(path.at(-1)!), DIGIT_RATE);
    const file = join(folder, `seed-${seed}-digit-${digit}.wav`);
    writeFileSync(file, new Uint8Array(await wav.arrayBuffer()));
    console.log(`Wrote ${file}`);
  }
  const picture = join(folder, `seed-${seed}-steps.svg`);
  writeFileSync(picture, drawSteps(rows));
  console.log(`Wrote ${picture}`);
}
