import { createResampler } from '../../src/learn/clips.js';
import { readRecording } from '../support/recordings.js';

const resamplers = new Map<string, (clip: Float32Array) => Float32Array>();

/** A recording's mono samples at this rate. */
export async function readAtRate(path: string, wantedRate: number) {
  const { samples, rate } = await readRecording(path);
  const key = `${rate} to ${wantedRate}`;
  if (!resamplers.has(key)) resamplers.set(key, createResampler(rate, wantedRate));
  return resamplers.get(key)(samples);
}
