import { readFileSync } from 'node:fs';
import { babble, noise } from '../../support/signals.js';
import { soundClips } from '../../support/sound-classes.js';

const FEATURES = ['logMel', 'mfcc', 'pcen', 'mfccDelta', 'chroma', 'rms', 'spectralCentroid', 'onsetStrength'];
const INPUT_RATE = 44100;
const hiss = noise(INPUT_RATE / 2, 2, 0.05);
const speech = babble(INPUT_RATE, hiss.length).map((sample, at) => sample + hiss[at]);

export const readJson = (path) => JSON.parse(readFileSync(new URL(path, import.meta.url), 'utf8'));

/** For each feature: its shape, and up to 12 values spread over all its frames and columns. */
export function measureConfig({ analyze }, config) {
  const analysis = analyze(speech, INPUT_RATE, { features: FEATURES, config });
  const measure = ({ shape, data }) => {
    const values = Array.from({ length: 12 }, (_, index) => data[Math.floor((index * (data.length - 1)) / 11)]);
    return { shape, values: values.map((value) => Number(value.toPrecision(7))) };
  };
  return Object.fromEntries(FEATURES.map((name) => [name, measure(analysis[name])]));
}

/** What a stored classifier says of one clip of each class. */
export function measureClassifier({ analyze }, { createClassifier, loadModel }, stored) {
  const model = loadModel(stored);
  const { feature, config } = model;
  const classify = createClassifier(model);
  return Object.values(soundClips({ seed: 9 })).map(([clip]) =>
    classify(analyze(clip, 8000, { features: [feature], config })[feature]),
  );
}
