import type { ResamplerName } from '../config/types.js';

/** Past this, torchaudio is off by whole samples. A stream cannot take back those that it has given. */
const EXACT_IN_FLOAT32 = 2 ** 24;

/**
 * How many samples `count` become: ⌈count · sampleRate / inputRate⌉. Each library rounds that quotient in its own way,
 * and so now and then gives one more or one less. That moves the padding, and with it the last frames.
 */
export function resampledLength(count: number, inputRate: number, sampleRate: number, name?: ResamplerName): number {
  // librosa rounds the ratio first, and torchaudio takes the quotient as a float32.
  if (name === 'soxrHq') return Math.ceil(count * (sampleRate / inputRate));
  const quotient = (count * sampleRate) / inputRate;
  return Math.ceil(name === 'torchaudio' && quotient < EXACT_IN_FLOAT32 ? Math.fround(quotient) : quotient);
}

/** How many of those the filter gives. soxr rounds to the nearest, and librosa adds a zero if that is one too few. */
export function filteredLength(count: number, inputRate: number, sampleRate: number, name?: ResamplerName): number {
  if (name === 'soxrHq') return Math.round(count / (inputRate / sampleRate));
  return resampledLength(count, inputRate, sampleRate, name);
}
