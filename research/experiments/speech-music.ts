// Table 1 of Logan (2000): telling speech from music by mel and by linear cepstra.

import { createClassifier, fitMixtures } from '../../src/extras/learn/index.js';
import { analyze } from '../../src/index.js';
import { matchedPairs, SIGNIFICANT } from '../../test/support/matched-pairs.js';
import { mean, sum } from '../../test/support/statistics.js';
import { loganConfig, RATE, readSpeechAndMusic } from './logan-data.js';
import { printTable } from './report.js';

const FOLDS = 3;
const SEGMENT_FRAMES = 200;
/** Each recording lends this much of its middle to training. All of it is tested. */
const TRAINING_SAMPLES = { speech: 1.5 * RATE, music: 3 * RATE };

const ROWS = [
  { components: 4, paper: '7.1, 14.3' },
  { components: 8, paper: '1.8, 8.9*' },
  { components: 16, paper: '3.6, 10.7*' },
  // Without the ends of the spectrum, which say most about how a recording was made.
  { components: 8, range: { minHz: 200, maxHz: 7000 }, paper: '' },
];

/** Deals whole sources out to the folds, the largest first, so that the folds come out about equal. */
function withFolds(recordings) {
  const sizeOf = (source) => recordings.filter((recording) => recording.source === source).length;
  const sources = [...new Set(recordings.map(({ source }) => source))].sort((a, b) => sizeOf(b) - sizeOf(a));
  const sizes = new Array(FOLDS).fill(0);
  const foldOf = new Map();
  for (const source of sources) {
    const fold = sizes.indexOf(Math.min(...sizes));
    foldOf.set(source, fold);
    sizes[fold] += sizeOf(source);
  }
  return recordings.map((recording) => ({ ...recording, fold: foldOf.get(recording.source) }));
}

function segmentsOf(samples: Float32Array, config) {
  const { data, shape } = analyze(samples, RATE, { features: ['mfcc'], config }).mfcc;
  const size = SEGMENT_FRAMES * shape[1];
  return Array.from({ length: Math.floor(data.length / size) }, (_, at) => ({
    data: data.subarray(at * size, (at + 1) * size),
    shape: [SEGMENT_FRAMES, shape[1]],
  }));
}

function middleOf(samples: Float32Array, length: number) {
  const start = Math.max(0, (samples.length - length) >> 1);
  return samples.subarray(start, start + length);
}

/** For each recording: its segments, and how many of them are named wrongly by a model that never heard its source. */
async function crossValidate(corpus, options) {
  const results = [];
  for (let fold = 0; fold < FOLDS; fold++) {
    const trainingOf = (label) =>
      corpus[label].filter((one) => one.fold !== fold).map(({ samples }) => middleOf(samples, TRAINING_SAMPLES[label]));
    const training = { speech: trainingOf('speech'), music: trainingOf('music') };
    const model = await fitMixtures(training, { inputRate: RATE, ...options });
    const classify = createClassifier(model);
    for (const label of model.labels) {
      for (const { samples } of corpus[label].filter((one) => one.fold === fold)) {
        const named = segmentsOf(samples, model.config).map((segment) => classify(segment).label);
        results.push({ label, segments: named.length, errors: named.filter((name) => name !== label).length });
      }
    }
  }
  return results;
}

/** The same, with each recording's errors averaged over the seeds. */
async function overSeeds(corpus, options, seeds: number) {
  const runs = [];
  for (let seed = 1; seed <= seeds; seed++) runs.push(await crossValidate(corpus, { ...options, seed }));
  return runs[0].map((result, at) => ({ ...result, errors: mean(runs.map((run) => run[at].errors)) }));
}

const ofClass = (results, label: string) => results.filter((result) => result.label === label);
const countSegments = (results) => sum(results.map(({ segments }) => segments));
const errorsOf = (results) => results.map(({ errors }) => errors);
const percentWrong = (results) => ((100 * sum(errorsOf(results))) / countSegments(results)).toFixed(1);

export async function runSpeechMusic({ folder, seeds = 1 }) {
  const { speech, music } = await readSpeechAndMusic(folder);
  const corpus = { speech: withFolds(speech), music: withFolds(music) };
  const rows = [];
  let mel = [];
  for (const { components, range = { minHz: 0, maxHz: RATE / 2 }, paper } of ROWS) {
    const test = (scale) => overSeeds(corpus, { config: loganConfig({ scale, ...range }), components }, seeds);
    mel = await test('htk');
    const linear = await test('linear');
    // A recording's segments are not independent, so the pairs are whole recordings.
    const statistic = matchedPairs(errorsOf(mel), errorsOf(linear));
    const better = Math.abs(statistic) < SIGNIFICANT ? 'Neither' : statistic > 0 ? 'Mel' : 'Linear';
    const cell = (results) =>
      `${percentWrong(results)} (${percentWrong(ofClass(results, 'speech'))}, ${percentWrong(ofClass(results, 'music'))})`;
    rows.push([
      components,
      `${range.minHz} to ${range.maxHz}`,
      cell(mel),
      cell(linear),
      statistic.toFixed(1),
      better,
      paper,
    ]);
    console.error(rows.at(-1).join('  '));
  }
  const [speechSegments, musicSegments] = ['speech', 'music'].map((label) => countSegments(ofClass(mel, label)));
  console.log(`${speechSegments} segments of speech and ${musicSegments} of music.\n`);
  printTable(['Components', 'Hz', 'Mel, %', 'Linear, %', 'W', 'Better', 'Paper: mel, linear'], rows);
}
