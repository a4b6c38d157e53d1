import { readFileSync } from 'node:fs';
import { createContext, runInContext } from 'node:vm';
import { expect, test } from 'vitest';
import { commonLoops, fallbackLoops } from '../../../src/engine/js/index.js';
import { loadKernelWith } from '../../../src/engine/kernel.js';
import { lookAheadLoops } from '../../../src/engine/look-ahead.js';
import { Pipeline } from '../../../src/engine/pipeline.js';
import { plainStreamLoops } from '../../../src/engine/plain-stream.js';
import { allFamilies, allLoops } from '../../../src/features/generated/families.js';
import { allOptions } from '../../../src/features/generated/options.js';
import { FAMILIES } from '../../../src/features/index.js';
import { loadAndPlan } from '../../../src/features/load.js';
import { analyze } from '../../../src/index.js';
import { processorName } from '../../../src/live/generated/worklet.js';
import { babble } from '../../support/signals.js';

const RATE = 16000;
const listed = Object.values(FAMILIES);

/** The loops that these scripts give a worklet. */
function loopsOf(scripts) {
  const scope = createContext({ AudioWorkletProcessor: class {}, registerProcessor() {} });
  for (const script of scripts) runInContext(script, scope);
  return scope[processorName] ?? [];
}

test("the list has each family's features and options, and no others", () => {
  const planned = allFamilies.map(({ vectors, scalars }) => Object.keys({ ...vectors, ...scalars }).sort());
  expect(listed.map(({ features }) => features.toSorted())).toEqual(planned);
  const checked = allOptions.map(({ checks }) => Object.keys(checks).sort());
  expect(listed.map(({ options }) => options.toSorted()).filter((keys) => keys.length > 0)).toEqual(checked);
});

test('no two loops have one name', () => {
  const ops = [commonLoops, fallbackLoops, ...allLoops].flatMap(({ js }) => Object.keys(js));
  expect(ops.filter((op, index) => ops.indexOf(op) !== index)).toEqual([]);
});

test('the file to host has the loops of every family', () => {
  const hosted = loopsOf([readFileSync(new URL('../../../dist/worklet.js', import.meta.url), 'utf8')]);
  expect([...hosted].map(({ js }) => Object.keys(js))).toEqual(
    [fallbackLoops, lookAheadLoops, plainStreamLoops, ...allLoops].map(({ js }) => Object.keys(js)),
  );
});

test.each(listed.flatMap(({ features }) => features))('%s runs on what a page loads for it alone', async (feature) => {
  const samples = babble(RATE, RATE / 2);
  const { plan, engineWasm, scripts } = await loadAndPlan([feature], undefined, RATE);
  const pipeline = new Pipeline(loadKernelWith(plan, 'simd', engineWasm, loopsOf(scripts)));
  const values = [];
  const keep = () => values.push(...pipeline.outputs[0]);
  pipeline.push(samples, keep);
  pipeline.flush(keep);
  expect(values.join()).toBe(analyze(samples, RATE, { features: [feature] })[feature].data.join());
});

test.each([32, 80, 96, 128, 256, 320, 400, 480, 512, 800, 1024, 2000, 2048, 4096])(
  'the engine that a page loads for an FFT of %i gives the bits of the whole one',
  async (fftSize) => {
    const samples = babble(RATE, fftSize);
    const config = { stft: { fftSize, center: false } };
    const { plan, engineWasm, scripts } = await loadAndPlan(['power'], config, RATE);
    expect(scripts).toHaveLength(0);
    const pipeline = new Pipeline(loadKernelWith(plan, 'simd', engineWasm, loopsOf(scripts)));
    pipeline.push(samples, () => {});
    expect(pipeline.outputs[0].join()).toBe(analyze(samples, RATE, { features: ['power'], config }).power.data.join());
  },
);

test('log-mel needs no loops but those of the engine', async () => {
  expect((await loadAndPlan(['logMel'], {}, RATE)).scripts).toHaveLength(0);
});

test("a family's loops load only if a step needs them", async () => {
  expect((await loadAndPlan(['logMel'], { pcen: { gain: 1 } }, RATE)).scripts).toHaveLength(0);
  const { scripts } = await loadAndPlan(['power'], { stft: { fftSize: 101 } }, RATE);
  expect(Object.keys(loopsOf(scripts).at(-1).js)).toContain('spectrum');
});

test('the options of a family that is not in use are still checked', async () => {
  await expect(loadAndPlan(['rms'], { pitch: { minHz: -1 } }, RATE)).rejects.toThrow('config.pitch.minHz is -1');
  await expect(loadAndPlan(['rms'], { mfcc: { count: 200 } }, RATE)).rejects.toThrow('exceeds mel.bands');
  await expect(loadAndPlan(['rms'], { pich: {} }, RATE)).rejects.toThrow('Did you mean pitch?');
});

test('a config is taken as it was at the call', async () => {
  const config = { mel: { bands: 10 } };
  const planning = loadAndPlan(['mel'], config, RATE);
  config.mel.bands = 20;
  expect((await planning).layout.columns[0].width).toBe(10);
});
