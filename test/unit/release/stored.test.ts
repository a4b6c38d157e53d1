import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import * as learn from '../../../src/extras/learn/index.js';
import * as library from '../../../src/index.js';
import { maxError, peak } from '../../support/signals.js';
import { measureClassifier, measureConfig, readJson } from './measure.js';

// What the first release gave, through `measure.ts`. The file is frozen: users' models were trained on these numbers.
const released = JSON.parse(gunzipSync(readFileSync(new URL('c42d684.json.gz', import.meta.url))).toString());
const storedModel = (kind) => readJson(`../extras/learn/stored-models/${kind}-v1.json`);

/** Of a feature's largest value. It leaves room for the sums of a float to be taken in another order. */
const ROUNDING = 1e-4;

function expectNumbers(config, expected) {
  for (const [name, { shape, values }] of Object.entries(measureConfig(library, config))) {
    expect(shape, name).toEqual(expected[name].shape);
    expect(maxError(values, expected[name].values), name).toBeLessThanOrEqual(ROUNDING * peak(expected[name].values));
  }
}

test.each(Object.entries(released.presets))(
  '%s gives its numbers, stored or called anew',
  (name, { config, numbers }) => {
    expectNumbers(config, numbers);
    expectNumbers(library.presets[name](), numbers);
  },
);

test('the defaults, and a config that sets every group, give their numbers', () => {
  expectNumbers({}, released.defaults);
  expectNumbers(readJson('../config/fixtures/config-v1.json'), released.config);
});

test.each(Object.entries(released.models))("a stored %s model's config gives its numbers", (kind, numbers) => {
  expectNumbers(learn.loadModel(storedModel(kind)).config, numbers);
});

test.each(Object.entries(released.verdicts))('a stored %s model gives its verdicts', (kind, verdicts) => {
  const close = (value) => {
    if (typeof value === 'number') return expect.closeTo(value, 3);
    if (typeof value === 'string') return value;
    if (Array.isArray(value)) return value.map(close);
    return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, close(field)]));
  };
  const measured = JSON.parse(JSON.stringify(measureClassifier(library, learn, storedModel(kind))));
  expect(measured).toMatchObject(close(verdicts));
});
