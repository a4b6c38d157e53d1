// Compares every preset with its Python reference, on a folder of recordings and on both kernels.
import { parseArgs } from 'node:util';
import { resolveConfig } from '../../src/features/config.js';
import type { Config } from '../../src/index.js';
import { type Errors, TOLERANCES } from '../../test/reference/compare.js';
import { FAULTS } from '../../test/reference/faults.js';
import { type Judgement, judge, keepWorst, VERDICTS } from '../../test/reference/judge.js';
import { REFERENCES } from '../../test/reference/references.js';
import { checkNames, onlyFolder, wholeNumber } from '../arguments.js';
import { check } from '../bounds.js';
import { type Oracle, startOracle } from './oracle.js';
import { readRecordings } from './recordings.js';
import { type Trial, trialsOf } from './trials.js';

/** A reference may refuse a clip that is shorter than this many of its frames. */
const SHORT_FRAMES = 2;

/** A frame that is cut to its FFT is longer than that, which shows as a negative padding. */
function frameLength({ stft, padding }: Config): number {
  return resolveConfig({ stft }, 16000).stft.fftSize + Math.max(0, -(padding?.after ?? 0));
}

async function runTrial(oracle: Oracle, name: string, config: Config, { args, samples }: Trial): Promise<Judgement> {
  const reply = await oracle.ask(name, args, samples);
  if ('refusal' in reply) {
    if (samples.length < SHORT_FRAMES * frameLength(config)) return { verdict: 'tooShort', errors: {} };
    return { verdict: 'different', errors: {}, detail: `the reference failed: ${reply.refusal}` };
  }
  return judge(config, samples, reply, async () => {
    const precise = await oracle.ask(name, args, samples, 'float64');
    // Code that runs only in float32 gets no allowance for its rounding.
    return 'refusal' in precise ? reply : precise;
  });
}

function showArguments(args: object): string {
  return JSON.stringify(args, (_, value) =>
    value?.length > 80 || Array.isArray(value) ? `(${value.length} long)` : value,
  );
}

function showErrors(errors: Errors): object {
  return Object.fromEntries(Object.entries(errors).map(([kind, error]) => [kind, error.toExponential(1)]));
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', multiple: true },
    random: { type: 'string', default: '100' },
    seed: { type: 'string', default: '1' },
    bail: { type: 'boolean' },
    fault: { type: 'string' },
  },
});
const fault = FAULTS[values.fault ?? ''];
const names = values.only ?? (fault ? [fault.reference] : Object.keys(REFERENCES));
checkNames('reference', names, Object.keys(REFERENCES));
if (values.fault !== undefined) checkNames('fault', [values.fault], Object.keys(FAULTS));
const randomCount = wholeNumber('--random', values.random, 0);
const seed = wholeNumber('--seed', values.seed, 0);

// The trials are meant, however ambiguous their arguments.
console.warn = () => {};
const recordings = await readRecordings(onlyFolder(positionals));
const oracle = startOracle();
const counts = {};
const worstErrors = {};
for (const name of names) {
  console.error(`Comparing with ${name} on ${recordings.length} recordings`);
  const reference = REFERENCES[name]!;
  const worst: Errors = {};
  counts[name] = Object.fromEntries(Object.keys(VERDICTS).map((verdict) => [verdict, 0]));
  for (const trial of trialsOf(reference, recordings, randomCount, seed)) {
    const config = reference.preset(trial.args as never);
    const { verdict, errors, detail } = await runTrial(oracle, name, fault?.plant(config) ?? config, trial);
    if (detail) console.log(`${verdict}: ${name} ${showArguments(trial.args)} on ${trial.clip}\n  ${detail}`);
    counts[name][verdict]++;
    keepWorst(worst, errors);
    if (values.bail && verdict === 'different') break;
  }
  worstErrors[name] = showErrors(worst);
  console.error(`  ${JSON.stringify({ ...counts[name], ...worstErrors[name] })}`);
  if (values.bail && counts[name].different > 0) break;
}
await oracle.close();

console.log('\nClips:');
console.table(counts);
for (const [verdict, meaning] of Object.entries(VERDICTS)) console.log(`${verdict} means ${meaning}`);
console.log('\nThe worst error of any clip:');
console.table({ ...worstErrors, tolerance: showErrors(TOLERANCES) });

for (const [name, { equal, theirRounding, fftRounding, different }] of Object.entries(counts)) {
  const agreeing = equal + theirRounding + fftRounding;
  check(agreeing > 0 && different === 0, `${name}: ${agreeing} clips agree, and ${different} differ`);
}
