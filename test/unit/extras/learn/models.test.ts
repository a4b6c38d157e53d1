import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createClassifier, loadModel } from '../../../../src/extras/learn/index.js';
import { analyze } from '../../../../src/index.js';
import { rowsOf } from '../../../support/frames.js';
import { multiply } from '../../../support/plain-dsp.js';
import { maxError } from '../../../support/signals.js';
import { soundClips } from '../../../support/sound-classes.js';

// Users hold files like these. Never fit them again: a new format gets new files beside them.
const stored = (kind: string) => readFileSync(new URL(`stored-models/${kind}-v1.json`, import.meta.url), 'utf8');
const RATE = 8000;

describe('a model of format 1', () => {
  test.each(['dmel', 'mixtures'])('of the kind %s opens, and knows its sounds', (kind) => {
    const model = loadModel(stored(kind), kind);
    const { feature, config } = model;
    const classify = createClassifier(model);
    for (const [label, clips] of Object.entries(soundClips({ seed: 9 }))) {
      for (const clip of clips) {
        expect(classify(analyze(clip, RATE, { features: [feature], config })[feature]).label).toBe(label);
      }
    }
  });

  test('opens the same after a Windows editor has saved it', () => {
    const saved = `\uFEFF${stored('mixtures').replaceAll('\n', '\r\n')}`;
    expect(loadModel(saved)).toEqual(JSON.parse(stored('mixtures')));
  });

  test('of the kind basis opens, and transforms the bands', () => {
    const { config } = loadModel(JSON.parse(stored('basis')), 'basis');
    const { logMel, mfcc } = analyze(soundClips().hum[0], RATE, { features: ['logMel', 'mfcc'], config });
    const expected = rowsOf(logMel).flatMap((bands) => multiply(config.mfcc.basis, bands));
    expect(maxError(mfcc.data, expected)).toBeLessThan(1e-4);
  });
});

const invalidModel = (message: RegExp) =>
  expect.objectContaining({ code: 'invalid-model', message: expect.stringMatching(message) });

describe('loadModel', () => {
  test.each([
    ['dmel', (model) => Object.assign(model, { version: 2, extra: 1 }), /model.version is 2.*newer melstream/],
    ['dmel', (model) => Object.assign(model, { kind: 'tree' }), /model.kind is 'tree'/],
    ['dmel', (model) => Object.assign(model, { kind: 'timbreVae' }), /from melstream\/timbre/],
    ['dmel', (model) => model.weights[1].pop(), /weights\[1\] has 47 items, but needs 48: 6 frames of 8/],
    ['dmel', (model) => model.weights[2].fill(Number.NaN, 5), /weights\[2\]\[5\] is null/],
    ['dmel', (model) => model.weights[2].fill(1e300, 5), /weights\[2\]\[5\] is 1e\+300/],
    ['dmel', (model) => model.labels.push('clap'), /one for each label/],
    ['dmel', (model) => model.labels.fill('hum'), /same label twice/],
    ['dmel', (model) => delete model.biases, /model.biases is undefined/],
    ['dmel', (model) => delete model.config.sampleRate, /sampleRate is undefined/],
    ['dmel-convolutional', (model) => model.convolutions[1].kernel.pop(), /kernel has 143 items.*3 × 3 × 4 × 4/],
    ['dmel-convolutional', (model) => model.weights[0].pop(), /needs 4: the channels of the last block/],
    ['dmel-convolutional', (model) => model.outlines.pop(), /outlines has 1 items/],
    ['mixtures', (model) => Object.assign(model.config.mfcc, { count: 5 }), /has 4 items, but needs 5/],
    ['mixtures', (model) => model.mixtures[0][1].variances.fill(0), /variances\[0\] is 0/],
    ['mixtures', (model) => model.mixtures[0].pop(), /add up to/],
    ['mixtures', (model) => model.mixtures[0].splice(0), /mixtures\[0\] is an array of 0/],
    ['basis', (model) => model.config.mfcc.basis[1].pop(), /basis\[1\] has 7 values/],
    ['basis', (model) => delete model.config.mfcc, /mfcc.basis is undefined/],
  ])('refuses a damaged %s model %#', (kind, damage, message) => {
    const model = JSON.parse(stored(kind));
    damage(model);
    expect(() => loadModel(JSON.stringify(model))).toThrow(invalidModel(message));
  });

  test.each([
    ['{"version": 1,', /not JSON/],
    ['RIFF\0\0\0\0WAVE', /used\. It is not JSON, or it is cut short\. Load/],
    ['null', /model is null/],
    [undefined, /model is undefined/],
  ])('refuses %s', (text, message) => {
    expect(() => loadModel(text)).toThrow(invalidModel(message));
  });

  test('refuses a model of another kind', () => {
    expect(() => loadModel(stored('basis'), 'dmel')).toThrow(invalidModel(/kind is 'basis'/));
    expect(() => createClassifier(loadModel(stored('basis')))).toThrow(invalidModel(/kind is 'basis'/));
  });
});

test.each([
  ['dmel', { data: new Float32Array(48), shape: [8, 6] }, /\[8, 6\], but the model reads 6 frames of 8/],
  ['dmel', { data: new Float32Array(56), shape: [7, 8] }, /reads 6 frames/],
  ['dmel', { data: new Float32Array(40), shape: [6, 8] }, /has 40 values/],
  ['dmel', { data: new Float32Array(48).fill(Number.NaN, 47), shape: [6, 8] }, /NaN/],
  ['mixtures', { data: new Float32Array(0), shape: [0, 4] }, /one or more frames of 4/],
  ['mixtures', { data: Float32Array.of(0, 0, 0, 1 / 0), shape: [1, 4] }, /infinite/],
  ['mixtures', { data: [0, 0, 0, 0], shape: [1, 4] }, /window.data is an array of 4/],
  ['mixtures', { data: new Float32Array(4) }, /window.shape is undefined/],
  ['mixtures', { data: new Float32Array(4), shape: [1, 4, 1] }, /window.shape is an array of 3/],
  ['mixtures', { data: new Float32Array(4), shape: [1, '4'] }, /window.shape\[1\] is '4'/],
  ['mixtures', new Float32Array(4), /Pass \{ data: .* of mfcc/],
])('a %s classifier refuses a window that does not fit %#', (kind, window, message) => {
  expect(() => createClassifier(loadModel(stored(kind)))(window)).toThrow(message);
});
