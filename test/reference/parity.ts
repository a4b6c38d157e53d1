// Compares every preset with its Python reference, on a folder of recordings and on both kernels.
import { parseArgs } from 'node:util';
import type { Config } from '../../src/index.js';
import { KERNELS } from '../support/frames.js';
import { noise } from '../support/signals.js';
import {
  type Errors,
  type Kind,
  matricesOf,
  measure,
  missedKinds,
  ourMatrices,
  TOLERANCES,
  withoutZeros,
} from './compare.js';
import { type Answer, type Oracle, startOracle } from './oracle.js';
import { createDice } from './random-arguments.js';
import { type Recording, readRecordings } from './recordings.js';
import { REFERENCES, type Reference } from './references.js';
import { edgeLengths, type Trial } from './trials.js';

const USAGE = `npm run parity -- FOLDER [--only NAME]... [--random COUNT] [--seed NUMBER]
NAME is one of: ${Object.keys(REFERENCES).join(', ')}`;

const EXCERPT_SAMPLES = 48000;
/** A reference may refuse a clip that is shorter than this many FFTs. */
const SHORT_FFTS = 2;

const VERDICTS = {
  equal: 'within the tolerances.',
  tooShort: 'the reference refused the clip.',
  theirRounding: 'past a tolerance, but within it once the reference runs in float64.',
  fftRounding: "within it once melstream also has stft.precision 'double'.",
  otherRounding: "within it once hiss of one 16-bit step also lifts the empty bands above float32's rounding.",
  zero: 'a feature is zero throughout on both sides, but for rounding, so no relative error exists.',
  known: 'past a tolerance in a way that docs/presets.md describes.',
  different: 'past a tolerance for another reason. This fails the run.',
};
type Verdict = keyof typeof VERDICTS;

function* trialsOf(reference: Reference, recordings: Recording[], count: number, seed: number): Iterable<Trial> {
  const dice = createDice(seed);
  const excerpt = (args: object, length: number): Trial => {
    const { name, samples } = dice.pick(...recordings);
    const start = dice.whole(0, Math.max(0, samples.length - length));
    const cut = samples.subarray(start, start + length);
    // An error is relative to the largest value, and digital silence may have none.
    if (cut.every((sample) => sample === 0)) return excerpt(args, length);
    return { args, clip: `${name}[${start}:${start + length}]`, samples: cut };
  };
  for (const args of reference.usual) for (const { name, samples } of recordings) yield { args, clip: name, samples };
  for (const args of [...reference.usual, ...(reference.rare ?? [])]) {
    for (const length of edgeLengths(reference.preset(args as never))) yield excerpt(args, length);
  }
  for (let turn = 0; reference.random && turn < count; turn++) {
    const args = reference.random(dice);
    yield excerpt(args, EXCERPT_SAMPLES - dice.whole(0, 4000));
    yield excerpt(args, dice.pick(...edgeLengths(reference.preset(args as never))));
  }
}

const format = (errors: Errors, kinds: Kind[]): string =>
  kinds.map((kind) => `${kind} ${errors[kind]!.toExponential(1)}`).join(', ');

function keepWorst(worst: Errors, errors: Errors): Errors {
  for (const kind of Object.keys(errors) as Kind[]) worst[kind] = Math.max(worst[kind] ?? 0, errors[kind]!);
  return worst;
}

/** Runs one trial. A miss is run again in float64, to find its cause. */
async function judge(oracle: Oracle, name: string, trial: Trial): Promise<{ verdict: Verdict; errors?: Errors }> {
  const { args, clip, samples } = trial;
  const config = REFERENCES[name]!.preset(args as never);
  const report = (verdict: Verdict, text: string): Verdict => {
    const shown = JSON.stringify(args, (_, value) => (Array.isArray(value) ? `${value.length} values` : value));
    console.log(`${verdict}: ${name} ${shown} on ${clip}\n  ${text}`);
    return verdict;
  };
  const errorsOf = (input: Float32Array, answer: Answer, ours = config): Errors =>
    KERNELS.map((kernel) => measure(ourMatrices(ours, input, answer, kernel), answer)).reduce(keepWorst);

  const reply = await oracle.ask(name, args, samples);
  if ('refusal' in reply) {
    const isShort = samples.length < SHORT_FFTS * config.stft!.fftSize!;
    return { verdict: isShort ? 'tooShort' : report('different', `the reference failed: ${reply.refusal}`) };
  }
  const errors = errorsOf(samples, reply);
  const kinds = missedKinds(errors);
  if (kinds.length === 0) return { verdict: 'equal', errors };

  const precise = (await oracle.ask(name, args, samples, 'float64')) as Answer;
  const double: Config = { ...config, stft: { ...config.stft, precision: 'double' } };
  const findings: Record<string, Errors> = {
    'ours from theirs': errors,
    'theirs from float64': measure(matricesOf(reply), precise),
    'ours from float64': errorsOf(samples, precise),
    "'double' from float64": errorsOf(samples, precise, double),
  };
  const passes = (label: string): boolean => missedKinds(findings[label]!).length === 0;
  let verdict: Verdict = passes('ours from float64') ? 'theirRounding' : 'fftRounding';
  if (verdict === 'fftRounding' && !passes("'double' from float64")) {
    const hissing = noise(samples.length, 1, 2 ** -15).map((hiss, at) => hiss + samples[at]!);
    findings['with hiss'] = errorsOf(hissing, (await oracle.ask(name, args, hissing, 'float64')) as Answer, double);
    verdict = passes('with hiss') ? 'otherRounding' : 'different';
    if (REFERENCES[name]!.isKnownToDiffer?.(matricesOf(precise))) verdict = 'known';
  }

  if (verdict === 'different') {
    const rest = withoutZeros(precise, ourMatrices(config, samples, precise, 'simd'));
    if (missedKinds(errorsOf(samples, rest)).length === 0) return { verdict: report('zero', format(errors, kinds)) };
  }
  const text = Object.entries(findings).map(([label, found]) => `${label}: ${format(found, kinds)}`);
  return { verdict: report(verdict, text.join('; ')), errors };
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', multiple: true, default: Object.keys(REFERENCES) },
    random: { type: 'string', default: '100' },
    seed: { type: 'string', default: '1' },
  },
});
const isUsable =
  positionals.length === 1 &&
  values.only.every((name) => Object.hasOwn(REFERENCES, name)) &&
  [values.random, values.seed].every((text) => /^\d+$/.test(text));
if (!isUsable) {
  console.error(USAGE);
  process.exit(2);
}

const recordings = await readRecordings(positionals[0]!);
const oracle = startOracle();
const counts = {};
const errorsOfAll = {};
for (const name of values.only) {
  console.error(`Comparing with ${name} on ${recordings.length} recordings`);
  counts[name] = Object.fromEntries(Object.keys(VERDICTS).map((verdict) => [verdict, 0]));
  errorsOfAll[name] = {};
  for (const trial of trialsOf(REFERENCES[name]!, recordings, Number(values.random), Number(values.seed))) {
    const { verdict, errors = {} } = await judge(oracle, name, trial);
    counts[name][verdict]++;
    keepWorst(errorsOfAll[name], errors);
  }
  console.error(`  ${JSON.stringify(counts[name])}`);
}
oracle.close();

console.log('\nClips:');
console.table(counts);
for (const [verdict, meaning] of Object.entries(VERDICTS)) console.log(`${verdict}: ${meaning}`);
console.log('\nThe worst error of any clip:');
console.table(
  Object.fromEntries(
    Object.entries({ ...errorsOfAll, tolerance: TOLERANCES }).map(([name, errors]) => [
      name,
      Object.fromEntries(Object.entries(errors).map(([kind, error]) => [kind, error.toExponential(1)])),
    ]),
  ),
);
process.exitCode = Object.values(counts).some(({ different }) => different > 0) ? 1 : 0;
