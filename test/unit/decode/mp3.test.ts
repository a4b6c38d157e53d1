import { expect, test } from 'vitest';
import { maxError } from '../../support/signals.js';
import { join, MAY_BE_MISSING, useBuiltInDecoder } from './built-in.js';
import { ID3V1, recording } from './files.js';

const { decode, expectSamples, samplesOf } = useBuiltInDecoder();

// 64 kbit/s at 16 kHz.
const [FRAME_BYTES, FRAME_SAMPLES] = [288, 576];

test('a mono file has no second channel', async () => {
  await expect(decode(recording('tones-uncounted.mp3'), { channel: 1 })).rejects.toThrow('no channel 1');
});

test('joined with tags between, it loses no frame', async () => {
  const file = recording('tones-uncounted.mp3');
  const frames = Math.floor(file.length / FRAME_BYTES);
  expect(await samplesOf(join(file, ID3V1, file, ID3V1))).toHaveLength(2 * frames * FRAME_SAMPLES);
});

test('ending on a whole frame before its stated count, it is read with a warning', async () => {
  const { warnings } = await decode(recording('tones.mp3').subarray(0, -3 * FRAME_BYTES));
  expect(warnings).toEqual([expect.stringContaining('lacks 3 of the MP3 frames')]);
});

test('cut inside a frame, one with no count is taken up to the end of that frame, with a warning', async () => {
  const whole = await samplesOf(recording('tones-uncounted.mp3'));
  const { samples, warnings } = await decode(recording('tones-uncounted.mp3').subarray(0, -2.5 * FRAME_BYTES));
  expect(warnings).toEqual([expect.stringContaining('last MP3 frame is incomplete')]);
  expect(samples).toHaveLength(whole.length - 2 * FRAME_SAMPLES);
  expect(maxError(samples.subarray(0, -FRAME_SAMPLES), whole.subarray(0, -3 * FRAME_SAMPLES))).toBe(0);
});

test('so is one that is cut inside a header', async () => {
  const whole = await samplesOf(recording('tones-uncounted.mp3'));
  const cut = recording('tones-uncounted.mp3').subarray(0, 2 - FRAME_BYTES);
  await expectSamples(cut, whole.subarray(0, -FRAME_SAMPLES), MAY_BE_MISSING);
});

test("the count in Fraunhofer's tag is compared too", async () => {
  const tagged = recording('tones-uncounted.mp3');
  const file = tagged.subarray(tagged.length % FRAME_BYTES);
  const withCount = (frames: number) => {
    const tagFrame = Buffer.concat([file.subarray(0, 4), Buffer.alloc(32), Buffer.from('VBRI')], FRAME_BYTES);
    tagFrame.writeUInt32BE(frames, 50);
    return join(tagFrame, file);
  };
  const frames = 1 + file.length / FRAME_BYTES;
  expect((await decode(withCount(frames))).warnings).toEqual([]);
  expect((await decode(withCount(frames + 5))).warnings).toEqual([expect.stringContaining('lacks 5')]);
});
