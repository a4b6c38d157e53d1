import type { Config } from 'melstream';

export const RATE = 16000;

export function frontEnd(bands?: number): Config {
  return { sampleRate: RATE, stft: { fftSize: 512, hopSize: 128 }, mel: { bands }, mfcc: { count: 13 } };
}
