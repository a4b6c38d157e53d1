import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { createResampler } from '../../src/clip/resample.js';
import { readRecording } from '../../test/support/recordings.js';
import { UsageError } from '../arguments.js';

export const DIGIT_RATE = 8000;

const resamplers = new Map<string, (clip: Float32Array) => Float32Array>();

/** A recording's mono samples at this rate. */
export async function readAtRate(path: string, wantedRate: number) {
  const { samples, rate } = await readRecording(path);
  const key = `${rate} to ${wantedRate}`;
  if (!resamplers.has(key)) resamplers.set(key, createResampler(rate, { sampleRate: wantedRate }));
  return resamplers.get(key)(samples);
}

/** The recordings in a folder, in the order of their names. */
export async function readFolder(folder: string, rate: number) {
  const recordings = [];
  for (const name of readdirSync(folder).sort()) {
    recordings.push({ name, samples: await readAtRate(join(folder, name), rate) });
  }
  return recordings;
}

/** The Free Spoken Digit Dataset, from an archive of files named digit_speaker_take.wav. */
export async function readDigits(archive: string) {
  const folder = mkdtempSync(join(tmpdir(), 'digits-'));
  try {
    const { status, error, stderr } = spawnSync('tar', ['-xzf', archive, '-C', folder], { encoding: 'utf8' });
    if (status !== 0) throw new UsageError(`Cannot unpack ${archive}: ${error?.message ?? stderr.trim()}`);
    const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.wav'));
    const recordings = [];
    for (const file of files.sort()) {
      const [digit, speaker, take] = basename(file, '.wav').split('_');
      recordings.push({
        digit,
        speaker,
        take: Number(take),
        samples: await readAtRate(join(folder, file), DIGIT_RATE),
      });
    }
    return recordings;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
