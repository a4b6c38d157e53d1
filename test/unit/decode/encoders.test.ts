import { expect, test } from 'vitest';
import { maxError, tone } from '../../support/signals.js';
import { join, useBuiltInDecoder } from './built-in.js';
import { ID3V1, ID3V2, recording } from './files.js';

const { decode, expectSamples, samplesOf } = useBuiltInDecoder();

test.each([
  ['tones-16.flac', 8000, 8000, 2 ** -16],
  ['tones-24.flac', 8000, 4800, 2 ** -22],
  ['tones-32.flac', 4000, 2400, 2 ** -24],
  ['tones-flac.oga', 8000, 4800, 2 ** -16],
  ['tones-pcm.mka', 4000, 2400, 2 ** -16],
  ['tones-pcm.mov', 4000, 2400, 2 ** -22],
  // Lossy, but a shift of one sample would move the left tone by 0.029 or more.
  ['tones.ogg', 16000, 9600, 0.025],
  ['tones.opus', 48000, 28_800, 0.025],
  ['tones-streams.opus', 48000, 28_800, 0.025],
  ['tones-opus.webm', 48000, 28_800, 0.025],
  ['tones-live.webm', 48000, 28_800, 0.025],
  ['tones-opus.mp4', 48000, 28_800, 0.025],
  ['tones.mp3', 16000, 9600, 0.04],
  // These two do not state their padding. The lengths are ffmpeg's.
  ['tones-vorbis.webm', 16000, 9728, 0.025],
  ['tones-fragments.mp4', 48000, 29_448, 0.025],
])('%s gives its tones, in place and at full length', async (name, rate, length, tolerance) => {
  const tones = [tone(440, rate, 0.6 * rate, 0.5), tone(1000, rate, 0.6 * rate, 0.25)];
  for (const [channel, expected] of tones.entries()) {
    const decoded = await decode(recording(name), { channel });
    expect([decoded.rate, decoded.samples.length, decoded.warnings]).toEqual([rate, length, []]);
    const middle = (samples: Float32Array) => samples.subarray(0.1 * rate, 0.5 * rate);
    expect(maxError(middle(decoded.samples), middle(expected))).toBeLessThanOrEqual(tolerance);
  }
});

test.each(['tones-16.flac', 'tones-uncounted.mp3', 'tones.ogg'])('%s reads the same between tags', async (name) => {
  await expectSamples(join(ID3V2, recording(name), ID3V1), await samplesOf(recording(name)));
});

test.each(['tones.mp3', 'tones-uncounted.mp3'])('%s reads the same with padding after it', async (name) => {
  await expectSamples(join(recording(name), Buffer.alloc(1000)), await samplesOf(recording(name)));
});

test.each(['tones-24.flac', 'tones.mp3', 'tones.ogg', 'tones.opus'])(
  '%s, joined to itself, is heard twice',
  async (name) => {
    const once = await samplesOf(recording(name));
    await expectSamples(join(recording(name), ID3V1, recording(name), ID3V1), [...once, ...once]);
  },
);

test('a change of rate is refused as that, not as damage', async () => {
  const file = join(recording('tones.ogg'), recording('tones.opus'));
  await expect(decode(file)).rejects.toThrow(/^Its sample rate changes part-way, from 16000 to 48000 Hz/);
  expect((await decode(file, { partial: true })).samples).toHaveLength(9600);
});

test.each(['tones.ogg', 'tones.opus'])(
  '%s gives the same bits after its decoder was left in mid-stream',
  async (name) => {
    const file = recording(name);
    const before = await samplesOf(file);
    await decode(file.subarray(0, -500), { partial: true });
    await expectSamples(file, before);
  },
);

const names = ['tones-16.flac', 'tones-24.flac', 'tones.ogg', 'tones.opus', 'tones.mp3'];

test.each([...names, 'tones-live.webm', 'tones-opus.mp4', 'tones-fragments.mp4'])(
  '%s is refused when cut short',
  async (name) => {
    const file = recording(name);
    for (const length of [43, file.length >> 1, file.length - 1]) {
      await expect(decode(file.subarray(0, length)), `${length} bytes`).rejects.toThrow('damaged or cut short');
    }
  },
);

test.each([...names, 'tones-uncounted.mp3', 'tones-live.webm'])('%s is refused with a hole in it', async (name) => {
  const file = recording(name);
  await expect(decode(file.fill(0, file.length - 1500, file.length - 900))).rejects.toThrow('damaged');
});
