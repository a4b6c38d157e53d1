// Table 2 of Martinsson and Sandsten (2024), at a small scale: ESC-10 for ESC-50, and four thin blocks for CNN6.

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { checkEach } from '../bounds.js';
import { compareWindows } from './compare-windows.js';
import { readAtRate } from './recordings.js';
import { extent, printTable, spread } from './report.js';

const RATE = 8000;
/** The network reads the loudest half second. The margins let a long window see real sound at its ends. */
const FRAMES = 51;
const LOUD_SAMPLES = RATE / 2;
const MARGIN_SAMPLES = 0.2 * RATE;
const SAMPLES_PER_MS = RATE / 1000;
const FOLDS = 5;

const PAPER = [
  { ms: 10, learnedMs: '25 to 27', learned: '87.3 ± 1.0', fixed: '84.2 ± 1.2' },
  { ms: 35, learnedMs: '31 to 90', learned: '86.1 ± 1.3', fixed: '86.9 ± 0.7' },
  { ms: 300, learnedMs: '117 to 153', learned: '85.8 ± 1.2', fixed: '84.7 ± 1.1' },
];

function loudestPart(samples: Float32Array) {
  let energy = 0;
  let best = { energy: -1, end: 0 };
  for (let at = 0; at < samples.length; at++) {
    energy += samples[at] ** 2 - (samples[at - LOUD_SAMPLES] ?? 0) ** 2;
    if (at >= LOUD_SAMPLES - 1 && energy > best.energy) best = { energy, end: at + 1 };
  }
  const start = best.end - LOUD_SAMPLES - MARGIN_SAMPLES;
  return new Float32Array(LOUD_SAMPLES + 2 * MARGIN_SAMPLES).map((_, at) => samples[start + at] ?? 0);
}

/** Every clip of ESC-10, with its class and the fold that its name starts with. */
async function readEnvironment(folder: string) {
  const clips = [];
  const classes = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  for (const label of classes.map(({ name }) => name).sort()) {
    for (const file of readdirSync(join(folder, label)).sort()) {
      const samples = loudestPart(await readAtRate(join(folder, label, file), RATE));
      clips.push({ label, fold: Number.parseInt(file, 10), samples });
    }
  }
  return clips;
}

/** The paper's shares of 70%, 10% and 20%: one fold tests, and half of the next one validates. */
function splitAtFold(clips, testFold: number) {
  const sets = { training: {}, validation: {}, test: {} };
  for (const { label, fold, samples } of clips) {
    for (const set of Object.values(sets)) set[label] ??= [];
    const validates = fold === (testFold % FOLDS) + 1 && sets.validation[label].length < 4;
    const set = fold === testFold ? sets.test : validates ? sets.validation : sets.training;
    set[label].push(samples);
  }
  return sets;
}

export async function runEnvironment({ folder, epochs = 12 }) {
  const clips = await readEnvironment(join(folder, 'esc-10'));
  const results = await compareWindows({
    widths: PAPER.map(({ ms }) => (ms * SAMPLES_PER_MS) / 6),
    seeds: FOLDS,
    dataFor: (fold) => splitAtFold(clips, fold),
    optionsFor: (gaussianWidth) => ({
      inputRate: RATE,
      config: { stft: { gaussianWidth } },
      frames: FRAMES,
      network: 'convolutional',
      standardize: true,
      // The rate rises and falls, so its mean is the paper's 1.
      windowLearningRate: 2,
      epochs,
      patience: epochs,
    }),
  });
  printTable(
    ['Initial window, ms', 'Learned, ms', 'Paper', 'Learned, %', 'Paper', 'Fixed, %', 'Paper', 'Gain, points'],
    PAPER.map((paper, row) => {
      const { learnedWidths, learned, fixed } = results[row];
      const learnedMs = learnedWidths.map((width) => (6 * width) / SAMPLES_PER_MS);
      const gains = learned.map((percent, fold) => percent - fixed[fold]);
      const accuracies = [spread(learned), paper.learned, spread(fixed), paper.fixed];
      return [paper.ms, extent(learnedMs, 0), paper.learnedMs, ...accuracies, spread(gains)];
    }),
  );
  const growthsAt = (row: number) =>
    results[row].learnedWidths.map((width) => (6 * width) / SAMPLES_PER_MS / PAPER[row].ms);
  checkEach('Learned ÷ initial, for the short window', growthsAt(0), { atLeast: 1 });
  checkEach('Learned ÷ initial, for the long window', growthsAt(2), { atMost: 1 });
}
