// Table 5 of Martinsson and Sandsten (2024): how fast gradient descent finds the matched window.

import { dmel } from '../../src/extras/learn/index.js';
import { LENGTH, pulse, pulseConfig, RATE, SIGMA } from '../../test/support/pulse-data.js';
import { seededRandom } from '../../test/support/signals.js';
import { mean } from '../../test/support/statistics.js';
import { checkEach } from '../bounds.js';
import { printTable, spread } from './report.js';

const MAX_ITERATIONS = 10000;
const STARTS = [SIGMA / 5, SIGMA * 5];

/** Σh², and its derivative in λ. */
function windowEnergy(width: number) {
  const offsets = Array.from({ length: LENGTH }, (_, n) => n - LENGTH / 2);
  const sum = (gainAt) => offsets.reduce((total, n) => total + gainAt(n) * Math.exp(-((n / width) ** 2)), 0);
  return [sum(() => 1), sum((n) => (2 * n ** 2) / width ** 3)];
}

/** The paper gives no learning rate. These are round ones that take roughly its 75 steps from the short start. */
const WINDOWS = [
  { name: 'Unit energy', learningRate: 25, divisor: windowEnergy },
  { name: 'Peak 1', learningRate: 0.05, divisor: () => [1, 0] },
];

function descend(signal: Float32Array, start: number, { learningRate, divisor }) {
  const spectrogram = (width) => dmel(signal, RATE, { feature: 'power', config: pulseConfig(width) });
  const target = spectrogram(SIGMA).values.data;
  const [targetDivisor] = divisor(SIGMA);
  let firstLoss: number;
  let iterations = 0;
  for (let width = start; Math.abs(width - SIGMA) >= 0.1; iterations++) {
    if (iterations === MAX_ITERATIONS) throw new Error(`The descent from λ = ${start} did not converge.`);
    const { values, derivative } = spectrogram(width);
    const [energy, energySlope] = divisor(width);
    let loss = 0;
    let gradient = 0;
    for (let at = 0; at < target.length; at++) {
      const value = values.data[at] / energy;
      const error = value - target[at] / targetDivisor;
      loss += error * error;
      gradient += (2 * error * (derivative.data[at] - value * energySlope)) / energy;
    }
    firstLoss ??= loss / target.length;
    width = Math.abs(width - (learningRate * gradient) / target.length);
  }
  return { iterations, firstLoss };
}

export function runConvergence({ seeds = 10 }) {
  const signals = Array.from({ length: seeds }, (_, at) => pulse(seededRandom(at + 1)));
  const rows = WINDOWS.map((window) => {
    const runs = STARTS.map((start) => signals.map((signal) => descend(signal, start, window)));
    const steps = runs.map((results) => results.map(({ iterations }) => iterations));
    const losses = runs.map((results) => mean(results.map(({ firstLoss }) => firstLoss)).toPrecision(3));
    const ratio = (mean(steps[1]) / mean(steps[0])).toFixed(1);
    return [window.name, window.learningRate, losses.join(' and '), spread(steps[0]), spread(steps[1]), ratio];
  });
  printTable(
    ['Window', 'Learning rate', 'First losses', 'Steps from 1.3', 'Steps from 31.9', 'Ratio'],
    [...rows, ['Paper', 'not given', 'equal', '75.5 ± 1.3', '186.0 ± 37.8', '2.5']],
  );
  checkEach(
    'Steps from the long window ÷ from the short',
    rows.map((row) => Number(row.at(-1))),
    { atLeast: 1 },
  );
}
