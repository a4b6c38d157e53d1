// Table 4 of Martinsson and Sandsten (2024).

import { pulseClips, pulseConfig, RATE, SIGMA } from '../../test/support/pulse-data.js';
import { seededRandom } from '../../test/support/signals.js';
import { mean } from '../../test/support/statistics.js';
import { checkEach } from '../bounds.js';
import { compareWindows } from './compare-windows.js';
import { extent, printTable, spread } from './report.js';

const PAPER = [
  { width: SIGMA / 5, learnedWidths: '4.8 to 5.6', learned: '98.5 ± 0.2', fixed: '95.5 ± 0.2' },
  { width: SIGMA, learnedWidths: '5.3 to 6.0', learned: '98.5 ± 0.2', fixed: '98.8 ± 0.3' },
  { width: SIGMA * 5, learnedWidths: '3.4 to 6.5', learned: '98.0 ± 0.4', fixed: '94.9 ± 0.4' },
];

export async function runPulses({ seeds = 3, epochs = 30 }) {
  const results = await compareWindows({
    widths: PAPER.map(({ width }) => width),
    seeds,
    dataFor(seed) {
      const random = seededRandom(seed);
      return {
        training: pulseClips(3500, random),
        validation: pulseClips(500, random),
        test: pulseClips(1000, random),
      };
    },
    optionsFor: (width) => ({
      inputRate: RATE,
      feature: 'power',
      config: pulseConfig(width),
      optimizer: 'sgd',
      learningRate: 1e-3,
      batchSize: 128,
      epochs,
      patience: 100,
    }),
  });
  printTable(
    ['Initial λ', 'Learned λ', 'Paper', 'Learned, %', 'Paper', 'Fixed, %', 'Paper'],
    PAPER.map((paper, row) => {
      const { learnedWidths, learned, fixed } = results[row];
      const widths = [extent(learnedWidths), paper.learnedWidths];
      return [paper.width.toFixed(1), ...widths, spread(learned), paper.learned, spread(fixed), paper.fixed];
    }),
  );
  const gains = [results[0], results.at(-1)].map(({ learned, fixed }) => mean(learned) - mean(fixed));
  checkEach('Points gained by learning from a bad start', gains, { atLeast: 0 });
}
