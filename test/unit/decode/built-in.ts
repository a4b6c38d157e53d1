// What the tests of the built-in readers share.
import { beforeAll, expect, vi } from 'vitest';
import { maxError } from '../../support/signals.js';
import { useDecoder } from './files.js';

export const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
export const join = (...parts: Uint8Array[]) => Buffer.concat(parts);
export const MAY_BE_MISSING = [expect.stringContaining('Samples may be missing')];

/** Decodes as the command does on a machine with no ffmpeg. */
export function useBuiltInDecoder() {
  const decode = useDecoder();
  beforeAll(() => void vi.stubEnv('PATH', ''));

  async function expectSamples(file: Uint8Array, expected: ArrayLike<number>, warnings = [], options = {}) {
    const decoded = await decode(file, options);
    expect([decoded.samples.length, decoded.warnings]).toEqual([expected.length, warnings]);
    expect(maxError(decoded.samples, expected)).toBe(0);
  }

  const samplesOf = async (file: Uint8Array) => (await decode(file)).samples;
  return { decode, expectSamples, samplesOf };
}
