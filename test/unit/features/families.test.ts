import { readFileSync } from 'node:fs';
import { createContext, runInContext } from 'node:vm';
import { expect, test } from 'vitest';
import { commonLoops, fallbackLoops } from '../../../src/engine/js/index.js';
import { loadKernelWith } from '../../../src/engine/kernel.js';
import { Pipeline } from '../../../src/engine/pipeline.js';
import { createPlan } from '../../../src/features/all.js';
import { allFamilies, allLoops } from '../../../src/features/generated/families.js';
import { allOptions } from '../../../src/features/generated/options.js';
import { FAMILIES } from '../../../src/features/index.js';
import { loadAndPlan } from '../../../src/features/load.js';
import { analyze, presets } from '../../../src/index.js';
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
    [fallbackLoops, ...allLoops].map(({ js }) => Object.keys(js)),
  );
});

test.each(listed.flatMap(({ features }) => features))('%s runs on what a page loads for it alone', async (feature) => {
  const samples = babble(RATE, RATE / 2);
  const { plan, scripts } = await loadAndPlan([feature], undefined, RATE);
  const pipeline = new Pipeline(loadKernelWith(plan, 'simd', loopsOf(scripts)));
  const values = [];
  const keep = () => values.push(...pipeline.outputs[0]);
  pipeline.pushChannels(samples, [samples], 0, keep);
  pipeline.flush(keep);
  expect(values.join()).toBe(analyze(samples, RATE, { features: [feature] })[feature].data.join());
});

test.each([32, 80, 96, 128, 256, 320, 400, 480, 512, 800, 1024, 2000, 2048, 4096])(
  'log-mel and its deltas need no script at an FFT of %i',
  async (fftSize) => {
    const { scripts } = await loadAndPlan(['logMel', 'logMelDelta', 'samples'], { stft: { fftSize } }, RATE);
    expect(scripts).toHaveLength(0);
  },
);

test.each([
  ['the log energy', { logEnergy: { inLogMel: 'first' } }],
  ['fixed point', presets.microFrontend()],
])('a page gets %s, which changes log-mel', async (_name, config) => {
  const { plan } = await loadAndPlan(['logMel'], config, RATE);
  expect(plan).toEqual(createPlan(['logMel'], config, RATE).plan);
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
