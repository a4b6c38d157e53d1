import { describe, expect, test } from 'vitest';
import { StereoLoops } from '../../../src/decode/stereo/index.js';
import { noise } from '../../support/signals.js';

/** Less than a vector, a whole piece, and several pieces with a remainder. */
const LENGTHS = [1, 3, 2048, 65537];

describe.each(['simd', 'js'] as const)('with the %s kernel', (kernel) => {
  const loops = new StereoLoops(kernel);

  test.each(LENGTHS)('%i pairs of 16-bit samples are parted and divided by 32768, from an odd address', (length) => {
    const lefts = Int16Array.from({ length }, (_, at) => at - 32768);
    const rights = Int16Array.from({ length }, (_, at) => 32767 - 3 * at);
    const bytes = Buffer.alloc(1 + 4 * length).subarray(1);
    for (let at = 0; at < length; at++) {
      bytes.writeInt16LE(lefts[at], 4 * at);
      bytes.writeInt16LE(rights[at], 4 * at + 2);
    }
    const left = new Float32Array(length);
    const right = new Float32Array(length);
    loops.split(bytes, left, right);
    expect(left).toEqual(Float32Array.from(lefts, (sample) => sample / 32768));
    expect(right).toEqual(Float32Array.from(rights, (sample) => sample / 32768));
  });

  test.each(LENGTHS)('the mix of %i samples is their mean', (length) => {
    const left = noise(length);
    const right = left.toReversed().map((sample) => sample / 3);
    const mix = new Float32Array(length);
    loops.average(left, right, mix);
    expect(mix).toEqual(left.map((sample, at) => (sample + right[at]) / 2));
  });
});
