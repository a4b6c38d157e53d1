// Table 1 of Logan (2000): telling speech from music by mel and by linear cepstra.
import { analyze } from '../../src/index.js';
import { createClassifier, fitMixtures } from '../../src/learn/index.js';
import { mean } from '../support/statistics.js';
import { loganConfig, RATE, readSpeechAndMusic } from './logan-data.js';
import { printTable, spread } from './report.js';

const SEGMENT_FRAMES = 200;

const PAPER = [
  { components: 4, htk: 7.1, linear: 14.3 },
  { components: 8, htk: 1.8, linear: 8.9 },
  { components: 16, htk: 3.6, linear: 10.7 },
];

function segmentsOf(clip: Float32Array, config) {
  const { data, shape } = analyze(clip, RATE, { features: ['mfcc'], config }).mfcc;
  const size = SEGMENT_FRAMES * shape[1];
  return Array.from({ length: Math.floor(data.length / size) }, (_, at) => ({
    data: data.subarray(at * size, (at + 1) * size),
    shape: [SEGMENT_FRAMES, shape[1]],
  }));
}

/** Each fold leaves out one piece and a share of the speakers. Returns, by class, whether each segment was wrong. */
async function crossValidate(sources, options) {
  const folds = sources.music.length;
  const wrong = { speech: [], music: [] };
  for (let fold = 0; fold < folds; fold++) {
    const clipsOf = (label, tested) => sources[label].filter((_, at) => (at % folds === fold) === tested).flat();
    const training = { speech: clipsOf('speech', false), music: clipsOf('music', false) };
    const model = await fitMixtures(training, { inputRate: RATE, ...options });
    const classify = createClassifier(model);
    for (const label of model.labels) {
      const segments = clipsOf(label, true).flatMap((clip) => segmentsOf(clip, model.config));
      wrong[label].push(...segments.map((segment) => classify(segment).label !== label));
    }
  }
  return wrong;
}

export async function runSpeechMusic({ folder, seeds = 3 }) {
  const sources = await readSpeechAndMusic(folder);
  const percent = (wrong: boolean[]) => 100 * mean(wrong.map(Number));
  const rows = [];
  let runs = [];
  for (const { components, ...paper } of PAPER) {
    for (const scale of ['htk', 'linear']) {
      runs = [];
      for (let seed = 1; seed <= seeds; seed++) {
        runs.push(await crossValidate(sources, { config: loganConfig({ scale }), components, seed }));
      }
      const overall = spread(runs.map(({ speech, music }) => percent([...speech, ...music])));
      const byClass = ['speech', 'music'].map((label) => mean(runs.map((run) => percent(run[label]))).toFixed(1));
      rows.push([components, scale === 'htk' ? 'Mel' : 'Linear', overall, paper[scale], ...byClass]);
    }
  }
  console.log(`${runs[0].speech.length} segments of speech and ${runs[0].music.length} of music.\n`);
  printTable(['Components', 'Spectrum', 'Error, %', 'Paper', 'On speech', 'On music'], rows);
}
