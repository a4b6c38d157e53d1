import type { Config } from 'melstream';

export const RATE = 16000;
export const HOP = 128;

export function frontEnd(bands?: number): Config {
  return { sampleRate: RATE, stft: { fftSize: 512, hopSize: HOP }, mel: { bands }, mfcc: { count: 13 } };
}
