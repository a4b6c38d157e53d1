import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { noise } from '../../support/signals.js';
import { MAY_BE_MISSING, useBuiltInDecoder } from './built-in.js';
import { flacFile, flacFrame, recording } from './files.js';

const { decode, expectSamples } = useBuiltInDecoder();

test.each(['tones-16.flac', 'tones-24.flac'])(
  '%s gives the integers whose MD5 sum its encoder stored',
  async (name) => {
    const file = recording(name);
    const bytes = name === 'tones-16.flac' ? 2 : 3;
    const channels = [(await decode(file, { channel: 0 })).samples, (await decode(file, { channel: 1 })).samples];
    const stored = Buffer.alloc(2 * channels[0].length * bytes);
    for (let at = 0; at < 2 * channels[0].length; at++) {
      stored.writeIntLE(channels[at % 2][at >> 1] * 2 ** (8 * bytes - 1), at * bytes, bytes);
    }
    expect(createHash('md5').update(stored).digest('hex')).toBe(file.toString('hex', 26, 42));
  },
);

test.each(['independent', 'leftSide', 'sideRight', 'midSide'])('every bit depth, as %s stereo', async (stereo) => {
  for (let depth = 4; depth <= 32; depth++) {
    const full = 2 ** (depth - 1);
    const random = (seed: number) => Array.from(noise(16, seed, 0.99), (sample) => Math.floor(sample * full));
    const pair = [
      [-full, full - 1, 0, ...random(1)],
      [full - 1, -full, -1, ...random(2)],
    ];
    const file = flacFile([flacFrame(pair, depth, 0, stereo)], { depth, channels: 2, samples: 19 });
    for (const [channel, integers] of pair.entries()) {
      await expectSamples(
        file,
        Float32Array.from(integers, (value) => value / full),
        [],
        { channel },
      );
    }
  }
});

const ramp = Array.from({ length: 16 }, (_, at) => 1024 * at);
const scaled = ramp.map((value) => value / 2 ** 15);
const frame = (number: number) => flacFrame([ramp], 16, number);

test('a piece of a longer stream is read, with a warning about its stale count', async () => {
  await expectSamples(flacFile([frame(70), frame(71)], { samples: 1152 }), [...scaled, ...scaled], MAY_BE_MISSING);
});

test('a lost frame is refused, even with no count', async () => {
  await expect(decode(flacFile([frame(0), frame(2)], {}))).rejects.toThrow('frames are missing');
});

test('in the early form of variable blocks, frames are numbered by their first sample', async () => {
  const lengths = [16, 200, 48, 16];
  const frames = [0, 16, 216, 264].map((first, at) => flacFrame([Array(lengths[at]).fill(1024)], 16, first));
  await expectSamples(flacFile(frames, { samples: 280 }), Array(280).fill(1 / 32));
  await expect(decode(flacFile(frames.toSpliced(2, 1), {}))).rejects.toThrow('frames are missing');
});

test('more samples than the header states are read, with a warning', async () => {
  const warnings = [expect.stringContaining('states 16 samples, but 32 follow')];
  await expectSamples(flacFile([frame(0), frame(1)], { samples: 16 }), [...scaled, ...scaled], warnings);
});

test('a change in the number of channels gives the mean of each frame', async () => {
  const file = flacFile([frame(0), flacFrame([ramp, ramp.map(() => 0)], 16, 1)], {});
  await expectSamples(file, [...scaled, ...scaled.map((value) => value / 2)], [expect.stringContaining('channels')]);
});

test('frames are read across the pieces of a long file', async () => {
  const integers = Array.from(noise(30_000), (sample) => Math.round(sample * 2 ** 15));
  const long = flacFrame([integers], 16, 0);
  // Each is a stream of its own to the numbering, which spares the test the making of 40 frames.
  const { samples } = await decode(flacFile(Array(40).fill(long), { samples: 40 * 30_000 }));
  expect(samples).toHaveLength(40 * 30_000);
  expect(samples.every((sample, at) => sample * 2 ** 15 === integers[at % 30_000])).toBe(true);
});
