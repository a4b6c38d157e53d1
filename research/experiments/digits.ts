// Table 3 of Martinsson and Sandsten (2024), on the Free Spoken Digit Dataset.

import { join } from 'node:path';
import { checkEach } from '../bounds.js';
import { compareWindows } from './compare-windows.js';
import { DIGIT_RATE as RATE, readDigits } from './recordings.js';
import { extent, printTable, spread } from './report.js';

const CLIP_SAMPLES = 5120;
const SAMPLES_PER_MS = RATE / 1000;

const PAPER = [
  { ms: 10, learnedMs: '314 to 442', learned: '94.9 ± 1.0', fixed: '89.3 ± 1.0' },
  { ms: 35, learnedMs: '398 to 484', learned: '95.0 ± 0.8', fixed: '91.9 ± 1.2' },
  { ms: 300, learnedMs: '516 to 608', learned: '95.3 ± 0.6', fixed: '95.3 ± 0.8' },
];

async function readSets(archive: string) {
  const sets = { training: {}, validation: {}, test: {} };
  const recordings = await readDigits(archive);
  for (const { digit, take, samples } of recordings) {
    const clip = new Float32Array(CLIP_SAMPLES);
    clip.set(samples.subarray(0, CLIP_SAMPLES));
    const set = take < 5 ? sets.test : take < 10 ? sets.validation : sets.training;
    set[digit] ??= [];
    set[digit].push(clip);
  }
  const shortened = recordings.filter(({ samples }) => samples.length > CLIP_SAMPLES);
  console.log(`${recordings.length} recordings, of which ${shortened.length} lose their end.\n`);
  return sets;
}

export async function runDigits({ folder, seeds = 3, epochs = 30 }) {
  const data = await readSets(join(folder, 'digits.tar.gz'));
  const results = await compareWindows({
    widths: PAPER.map(({ ms }) => (ms * SAMPLES_PER_MS) / 6),
    seeds,
    dataFor: () => data,
    optionsFor: (gaussianWidth) => ({ inputRate: RATE, config: { stft: { gaussianWidth } }, epochs, patience: 100 }),
  });
  printTable(
    ['Initial window, ms', 'Learned, ms', 'Paper', 'Learned, %', 'Paper', 'Fixed, %', 'Paper'],
    PAPER.map((paper, row) => {
      const { learnedWidths, learned, fixed } = results[row];
      const learnedMs = learnedWidths.map((width) => (6 * width) / SAMPLES_PER_MS);
      return [
        paper.ms,
        extent(learnedMs, 0),
        paper.learnedMs,
        spread(learned),
        paper.learned,
        spread(fixed),
        paper.fixed,
      ];
    }),
  );
  const growths = PAPER.flatMap(({ ms }, row) =>
    results[row].learnedWidths.map((width) => (6 * width) / SAMPLES_PER_MS / ms),
  );
  checkEach('Learned window ÷ initial window', growths, { atLeast: 1 });
}
