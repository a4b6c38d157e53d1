import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { ChannelFeed } from '../../../src/clip/channel-feed.js';
import { warn } from '../../../src/config/advice.js';
import { createPipeline, createPlan } from '../../../src/features/all.js';
import { analyze, createExtractor } from '../../../src/index.js';
import { Downmix } from '../../../worklet/downmix.js';
import { toneSequence } from '../../support/programmes.js';
import { babble, noise } from '../../support/signals.js';

// The real one gives each warning only once.
vi.mock('../../../src/config/advice.js', async (original) => ({ ...(await original()), warn: vi.fn() }));
beforeEach(() => {
  warn.mockClear();
});
afterEach(() => {
  vi.unstubAllGlobals();
});

const RATE = 16000;
const voice = babble(RATE, RATE);
const scaled = (gain) => voice.map((value) => gain * value);
const silence = scaled(0);

test.each([2, 3, 6])('an extractor mixes %i channels as the audio thread does', (count) => {
  const channels = Array.from({ length: count }, (_, seed) => noise(9000, seed + 1));
  const mixed = [];
  const extractor = createExtractor({ inputRate: RATE, features: ['samples'] });
  extractor.push(channels, ({ samples }) => mixed.push(...samples));
  extractor.flush(({ samples }) => mixed.push(...samples));
  expect(Float32Array.from(mixed.slice(0, 9000))).toEqual(new Downmix(undefined).mix(channels));
});

test('an extractor runs on after channels that it refused', () => {
  const extractor = createExtractor({ inputRate: RATE, features: ['truePeak'] });
  expect(() => extractor.push([voice, voice.subarray(1)])).toThrow('samples[1] has 15999 samples');
  expect(() => extractor.push(Array(7).fill(voice))).toThrow('7 channels');
  const indices = [];
  extractor.push([voice, voice], ({ index }) => indices.push(index));
  expect(indices[0]).toBe(0);
});

test.each([
  ['opposed', true, [voice, scaled(-1)]],
  ['opposed and 3 dB apart', true, [voice, scaled(-0.7)]],
  ['opposed, with a NaN', true, [voice, scaled(-1).fill(Number.NaN, 0, 100)]],
  ['alike', false, [voice, voice]],
  ['unrelated', false, [noise(RATE, 1), noise(RATE, 2)]],
  ['silent', false, [silence, silence]],
  ['silent but for one of 32', false, [voice, ...Array(31).fill(silence)]],
])('channels that are %s: a warning is %s', (_name, isWarned, channels) => {
  analyze(channels, RATE, { features: ['rms'] });
  expect(warn.mock.calls.join().includes('The channels cancel')).toBe(isWarned);
});

test('no warning comes if nothing reads the mean', () => {
  analyze([voice, scaled(-1)], RATE, { features: ['lufsIntegrated'] });
  analyze([voice, scaled(-1)], RATE, { features: ['rms'], config: { input: { downmix: 'first' } } });
  expect(warn).not.toHaveBeenCalled();
});

test('an extractor warns at a flush, and also if there is none', () => {
  const extractor = createExtractor({ inputRate: RATE, features: ['rms'] });
  extractor.push([voice, scaled(-1)]);
  extractor.flush();
  expect(warn).toHaveBeenCalledTimes(1);
  for (let second = 0; second < 5; second++) extractor.push([voice, scaled(-1)]);
  expect(warn).toHaveBeenCalledTimes(2);
});

function loudnessOf(speakers) {
  const pipeline = createPipeline(createPlan(['lufsMomentary'], {}, 48000).plan);
  const channels = speakers.map(() => toneSequence(48000, [[1, -20]]));
  new ChannelFeed(pipeline, ['lufsMomentary'], {}).pushBlock({ channels, speakers, samples: channels[0] }, () => {});
  return pipeline.outputs[0][0];
}

test.each([
  [['center'], 1],
  [['left', 'right', 'lfe'], 2],
  [['left', 'right', 'center', 'lfe'], 3],
  [['left', 'right', 'back-left', 'back-right'], 4.82],
])("a file's speakers %j weigh %d together", (speakers, weight) => {
  expect(loudnessOf(speakers)).toBeCloseTo(-23.01 + 10 * Math.log10(weight), 1);
});

test('speakers that 5.1 lacks are refused', () => {
  expect(() => loudnessOf(['left', 'right', 'back-center'])).toThrow('the sound has left, right, back-center');
  expect(() => loudnessOf(['back-left', 'surround-left'])).toThrow('speakers of 5.1');
});

test('features that are too large together are refused before any is made', () => {
  const features = ['waveform', 'complexSpectrum', 'magnitude', 'power', 'mel', 'logMel', 'pcen'];
  const config = { stft: { fftSize: 2048, hopSize: 1 }, mel: { bands: 1024 } };
  const call = () => analyze(new Float32Array(520_000), RATE, { features, config });
  expect(call).toThrow(
    expect.objectContaining({ code: 'invalid-input', message: expect.stringContaining('4294967296') }),
  );
});

test('memory that the system refuses is an error of ours', () => {
  analyze(voice, RATE, { features: ['rms'] });
  vi.stubGlobal(
    'Float64Array',
    class {
      constructor() {
        throw new RangeError('Array buffer allocation failed');
      }
    },
  );
  expect(() => analyze(voice, RATE, { features: ['rms'] })).toThrow('there is not that much memory');
});
