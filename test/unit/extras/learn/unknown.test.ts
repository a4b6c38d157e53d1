import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createClassifier, fitDmel, fitMixtures, loadModel } from '../../../../src/extras/learn/index.js';
import { analyze } from '../../../../src/index.js';
import { tone } from '../../../support/signals.js';
import { soundClips } from '../../../support/sound-classes.js';
import { music } from '../../../support/spoken-words.js';

const RATE = 8000;
const CLIP_SAMPLES = 1600;
const unknown = 'none';
const stored = (name) => loadModel(readFileSync(new URL(`stored-models/${name}.json`, import.meta.url), 'utf8'));
const featuresOf = ({ feature, config }, clip) => analyze(clip, RATE, { features: [feature], config })[feature];
// A class is known only at the pitches that it was shown at, so the takes must cover their range.
const { hum, whistle } = soundClips({ takes: 16 });
const config = { stft: { fftSize: 256, hopSize: 80 }, mel: { bands: 20 } };

describe.each([
  ['mixtures', fitMixtures, { config: { ...config, mfcc: { count: 8 } } }],
  ['a linear DMEL model', fitDmel, { epochs: 10 }],
  ['DMEL on the power', fitDmel, { feature: 'power', epochs: 10 }],
  ['a convolutional DMEL model', fitDmel, { config, network: 'convolutional', channels: [8, 8], epochs: 15 }],
])('with %s', (_, fit, options) => {
  test('new takes keep their class, and other sounds are none of them', async () => {
    const model = loadModel(JSON.stringify(await fit({ hum, whistle }, { inputRate: RATE, ...options })));
    const classify = createClassifier(model, { unknown });
    const labelOf = (clip) => classify(featuresOf(model, clip)).label;
    const fresh = soundClips({ seed: 2, takes: 3 });
    expect([...fresh.hum, ...fresh.whistle].map(labelOf)).toEqual([
      'hum',
      'hum',
      'hum',
      'whistle',
      'whistle',
      'whistle',
    ]);

    const strangers = [
      new Float32Array(CLIP_SAMPLES),
      fresh.hiss[0],
      tone(3000, RATE, CLIP_SAMPLES),
      music(RATE, 0.2, 3),
    ];
    expect(strangers.map(labelOf)).toEqual([unknown, unknown, unknown, unknown]);
    expect(model.labels, 'without the option').toContain(
      createClassifier(model)(featuresOf(model, strangers[0])).label,
    );
  });
});

test('the distance is a third of the deviation in the worst column, from the likeliest components', () => {
  const gaussian = (weight, means, variances) => ({ weight, means, variances });
  const model = {
    version: 1,
    kind: 'mixtures',
    config: { sampleRate: RATE, mfcc: { count: 2 } },
    feature: 'mfcc',
    labels: ['far', 'near'],
    mixtures: [[gaussian(1, [900, 900], [1, 1])], [gaussian(0.5, [0, 0], [1, 4]), gaussian(0.5, [100, 10], [1, 9])]],
  };
  // The frames lie (1, 4) and (2, 5) deviations from their components.
  const window = { data: Float32Array.of(1, 8, 102, -5), shape: [2, 2] };
  const distance = expect.closeTo(Math.sqrt((16 + 25) / 2) / 3, 12);
  expect(createClassifier(model, { unknown })(window)).toMatchObject({ label: unknown, distance });
  expect(createClassifier(model, { unknown, tolerance: 1.6 })(window)).toMatchObject({ label: 'near', distance });
  expect(createClassifier(model)(window)).not.toHaveProperty('distance');
});

test('stored mixtures of the first release can say it too', () => {
  const model = stored('mixtures-v1');
  const classify = createClassifier(model, { unknown });
  const clips = [soundClips({ seed: 9 }).hum[0], new Float32Array(CLIP_SAMPLES)];
  expect(clips.map((clip) => classify(featuresOf(model, clip)).label)).toEqual(['hum', unknown]);
});

test('a stored convolutional model opens, and knows its sounds and a stranger', () => {
  const model = stored('dmel-convolutional-v1');
  const classify = createClassifier(model, { unknown });
  const fresh = soundClips({ seed: 9, takes: 1 });
  const clips = [fresh.hum[0], fresh.whistle[0], fresh.hiss[0]];
  expect(clips.map((clip) => classify(featuresOf(model, clip)).label)).toEqual(['hum', 'whistle', unknown]);
});

test.each([
  ['dmel-v1', { unknown }, /no outlines.*Fit it again/],
  ['mixtures-v1', { tolerance: 2 }, /no effect without unknown/],
  ['mixtures-v1', { unknown: 'hum' }, /one of the model's labels/],
  ['mixtures-v1', { unknown: true }, /unknown is true/],
])('%s refuses the options %j', (name, options, message) => {
  expect(() => createClassifier(stored(name), options)).toThrow(message);
});
