// npm run bench -- frames [--rounds 17] [--paced-rounds 11] [--only REGEX] [--workload NAME]
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { analyze } from '../../src/index.js';
import { rowsOf } from '../../test/support/frames.js';
import { multiply, plainDct, plainFilters, plainPower, plainWindow } from '../../test/support/plain-dsp.js';
import { maxError, noise, peak } from '../../test/support/signals.js';
import { checkNames, wholeNumber } from '../arguments.js';
import { check } from '../bounds.js';
import { ContenderProcess } from './contender.js';
import { type Entry, entriesFor, findMissing } from './field.js';
import { BENCH_FOLDER, installPeers } from './peers.js';
import { checkResults, type Results, report } from './report.js';
import { configOf, featureOf, PROBE_FRAME, WORKLOADS, type Workload } from './workloads.js';

const CLIP_SECONDS = 60;
const WARM_UP_MILLISECONDS = 500;
/** Now and then a process is slow for its whole life, so each contender gets several. */
const STARTS = 3;

const { values: flags } = parseArgs({
  options: {
    rounds: { type: 'string', default: '17' },
    only: { type: 'string', default: '' },
    workload: { type: 'string' },
    'paced-rounds': { type: 'string', default: '11' },
  },
});
const ROUNDS = {
  warm: wholeNumber('--rounds', flags.rounds),
  paced: wholeNumber('--paced-rounds', flags['paced-rounds'], 0),
};
if (flags.workload !== undefined)
  checkNames(
    'workload',
    [flags.workload],
    WORKLOADS.map(({ name }) => name),
  );

function probeOf(samples: Float32Array, { inputRate, feature, config }: Omit<Entry, 'name' | 'command'>) {
  const result = analyze(samples.subarray(0, inputRate), inputRate, { features: [feature], config });
  return rowsOf(result[feature])[PROBE_FRAME];
}

function assertClose(name: string, actual: ArrayLike<number>, expected: ArrayLike<number>): void {
  const error = maxError(actual, expected) / peak(expected);
  assert(error < 1e-4, `${name} is off by ${error} of the frame's largest value.`);
}

/** The others are checked against melstream, so it is first checked against the formulas. */
function checkAgainstFormulas(workload: Workload): void {
  const { rate, fftSize, windowSize, hopSize, bands, coefficients } = workload;
  const samples = noise(rate);
  const start = PROBE_FRAME * hopSize + (fftSize - windowSize) / 2;
  const frame = plainWindow({ window: 'hann', windowSize }).map((weight, at) => weight * samples[start + at]);
  const mel = { bands, minHz: 0, maxHz: rate / 2, scale: 'slaney', triangles: 'hz', norm: 'area' };
  const logMel = multiply(plainFilters(mel, rate, fftSize), plainPower(frame, fftSize)).map((x) => 10 * Math.log10(x));
  const probe = probeOf(samples, { inputRate: rate, feature: featureOf(workload), config: configOf(workload) });
  assertClose('melstream', probe, coefficients ? plainDct(logMel, coefficients) : logMel);
}

/** Starts every contender afresh, and adds their rounds to `results`. */
async function race(entries: Entry[], results: Results): Promise<void> {
  const processes: ContenderProcess[] = [];
  try {
    for (const entry of entries) {
      const samples = noise(CLIP_SECONDS * entry.inputRate, 1, entry.silent ? 0 : 0.5);
      writeFileSync(`${BENCH_FOLDER}/samples.f32`, samples);
      const contender = new ContenderProcess(entry.command(`${BENCH_FOLDER}/samples.f32`));
      processes.push(contender);
      assertClose(entry.name, await contender.read(), probeOf(samples, entry));
      for (const start = performance.now(); performance.now() - start < WARM_UP_MILLISECONDS; )
        await contender.time('warm');
    }
    for (const [mode, rounds] of Object.entries(ROUNDS)) {
      for (let round = 0; round < rounds; round++) {
        for (const [at, { name }] of entries.entries()) {
          const microseconds = await processes[at].time(mode);
          if (microseconds !== null) results[name][mode].push(microseconds);
        }
      }
    }
  } finally {
    for (const contender of processes) contender.close();
  }
}

installPeers();
const missing = findMissing();
console.log(`${cpus()[0].model}, Node ${process.version}, ${STARTS} × ${flags.rounds} interleaved rounds`);
if (missing.length > 0) console.log(`Not installed, so left out: ${missing.join(', ')}`);
const results: Record<string, Results> = {};
for (const workload of WORKLOADS.filter(({ name }) => name === (flags.workload ?? name))) {
  checkAgainstFormulas(workload);
  const entries = entriesFor(workload).filter(({ name }) => !missing.includes(name) && name.match(flags.only));
  results[workload.name] = Object.fromEntries(entries.map(({ name }) => [name, { warm: [], paced: [] }]));
  for (let start = 0; start < STARTS; start++) await race(entries, results[workload.name]);
}
console.log(report(results));
const raced = Object.entries(results).filter(([, times]) => Object.keys(times).length > 0);
for (const [workload, times] of raced) checkResults(workload, times);
if (!flags.only) {
  console.log();
  const script = `${import.meta.dirname}/steady-state.ts`;
  const { status } = spawnSync(process.execPath, ['--import=tsx', '--expose-gc', script], { stdio: 'inherit' });
  check(status === 0, 'Long streams are within their bounds');
}
