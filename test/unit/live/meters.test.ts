import { expect, test, vi } from 'vitest';
import { FAMILIES } from '../../../src/features/index.js';
import { createExtractor } from '../../../src/index.js';
import { noise } from '../../support/signals.js';
import { CONFIG, FakeContext, RATE, record, settle } from './fake-audio.js';

const METERS = FAMILIES.meters.features;
const BLOCKS_A_SECOND = RATE / 128;

/** A source of 1 kHz, whose channels' amplitudes the test can change. */
async function meterTone(amplitudes, options = {}) {
  const context = new FakeContext();
  const signalOf = (levels) => (frame) =>
    levels().map((level) => level * Math.sin((2 * Math.PI * 1000 * frame) / RATE));
  const rig = { amplitudes, context, signalOf };
  const source = context.createSource(signalOf(() => rig.amplitudes));
  const analyzer = await context.open({ features: METERS, source, ...options });
  const frames = record(analyzer);
  const play = async (seconds) => {
    context.render(seconds * BLOCKS_A_SECOND);
    await context.play(4);
    return frames.at(-1);
  };
  return Object.assign(rig, { analyzer, play });
}

/** A tone in both channels reads its peak level in dBFS. At 16 kHz the standard's filter is 0.1 dB off that. */
const expectLufs = (actual, dbfs) => expect(Math.abs(actual - dbfs)).toBeLessThan(0.15);

test.each([1, 2, 6])("%i channels give the extractor's bits", async (count) => {
  const channels = Array.from({ length: count }, (_, seed) => noise(4 * RATE, seed + 1, 0.1 * (seed + 1)));
  const features = [...METERS, 'rms'];
  const context = new FakeContext();
  const source = context.createSource((frame) => channels.map((samples) => samples[frame] ?? 0));
  const frames = record(await context.open({ features, source }));
  context.render(4 * BLOCKS_A_SECOND);
  const expected = [];
  createExtractor({ inputRate: RATE, features, config: CONFIG }).push(channels, (frame) => expected.push(frame));
  await vi.waitUntil(() => frames.length === expected.length);
  expect(frames).toEqual(expected);
});

test('an analyzer that joins another in mid-block meters the samples that its other features read', async () => {
  const context = new FakeContext();
  const source = context.createSource((frame) => [frame % 1000 === 0 ? 0.5 : 0, 0]);
  await context.open({ source });
  await context.play(7);
  const frames = record(await context.open({ features: ['truePeak', 'waveform'], source }));
  await context.play(200);
  const hasClick = frames.slice(1).map(({ waveform }) => waveform.subarray(-160).includes(0.25));
  expect(hasClick).toContain(true);
  expect(frames.slice(1).map(({ truePeak }) => truePeak > -6.03)).toEqual(hasClick);
});

test.each([
  ['a pause', ({ analyzer }) => analyzer.pause().then(() => analyzer.resume())],
  ['configure', ({ analyzer }) => analyzer.configure({ stft: { fftSize: 512 } })],
  [
    'setSource',
    ({ analyzer, context, signalOf }) => analyzer.setSource(context.createSource(signalOf(() => [0.1, 0.1]))),
  ],
])('%s keeps the integrated value and the range', async (_name, act) => {
  const rig = await meterTone([0.2, 0.2]);
  await rig.play(4);
  rig.amplitudes = [0.1, 0.1];
  await rig.context.during(act(rig));
  const frame = await rig.play(4);
  expectLufs(frame.lufsShortTerm, -20);
  expectLufs(frame.lufsIntegrated, 10 * Math.log10((0.2 ** 2 + 0.1 ** 2) / 2));
  expect(frame.loudnessRange).toBeCloseTo(6.02, 1);
});

test('sound during a pause is not measured', async () => {
  const rig = await meterTone([0.1, 0.1]);
  await rig.play(1);
  await rig.context.during(rig.analyzer.pause());
  rig.amplitudes = [1, 1];
  await rig.play(1);
  rig.amplitudes = [0.1, 0.1];
  await rig.context.during(rig.analyzer.resume());
  expectLufs((await rig.play(1)).lufsIntegrated, -20);
});

test.each([
  ['reset', (analyzer) => analyzer.reset()],
  ['flush', (analyzer) => analyzer.flush()],
  ['reset during a pause', (analyzer) => Promise.all([analyzer.pause(), analyzer.reset(), analyzer.resume()])],
])('%s clears them', async (_name, act) => {
  const rig = await meterTone([0.2, 0.2]);
  await rig.play(4);
  rig.amplitudes = [0.1, 0.1];
  await rig.context.during(act(rig.analyzer));
  const frame = await rig.play(4);
  expectLufs(frame.lufsIntegrated, -20);
  expect(frame.loudnessRange).toBeCloseTo(0, 1);
});

test('the meters follow a source whose count of channels changes', async () => {
  const rig = await meterTone([0.1]);
  const stages = [
    [[0.1], 1, 1],
    [[0.1, -0.1], 2, -1],
    [[0.1, 0.1, 0.1, 1, 0.1, 0.1], 5.82, 1],
    [[0.1], 1, 1],
  ];
  for (const [amplitudes, weight, correlation] of stages) {
    rig.amplitudes = amplitudes;
    const frame = await rig.play(1);
    expectLufs(frame.lufsMomentary, -23.01 + 10 * Math.log10(weight));
    expect(frame.truePeak).toBeCloseTo(20 * Math.log10(Math.max(...amplitudes)), 1);
    expect(frame.stereoCorrelation).toBeCloseTo(correlation, 4);
  }
  rig.amplitudes = [];
  expect(await rig.play(1)).toMatchObject({ lufsMomentary: -120, truePeak: -120, stereoCorrelation: 0 });
});

test('with the option channel, they read that one as mono', async () => {
  const frame = await (await meterTone([1, 1, 1, 0.1, 1, 1, 1, 1], { channel: 3 })).play(1);
  expectLufs(frame.lufsMomentary, -23.01);
  expect(frame.stereoCorrelation).toBe(1);
});

test('more than six channels are reported once', async () => {
  const rig = await meterTone(Array(8).fill(0.1));
  const errors = record(rig.analyzer, 'error');
  await rig.play(1);
  await settle();
  expect(errors).toMatchObject([{ code: 'invalid-input', message: expect.stringContaining('8 channel') }]);
});
