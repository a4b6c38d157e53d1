import type { Config } from '../../src/index.js';
import { KERNELS } from '../support/frames.js';
import type { Answer } from './answer.js';
import { type Errors, type Kind, type Miss, measure, type Pair, pairFeatures } from './compare.js';
import { noiseFloors } from './noise-floor.js';
import { pairTensors } from './tensor.js';

/** A value past a tolerance is excused only within this many times one of the two kinds of rounding. */
export const ROUNDING_MULTIPLE = 4;

export const VERDICTS = {
  equal: 'within the tolerances.',
  tooShort: 'the reference refused the clip.',
  theirRounding: `each value past a tolerance is within ${ROUNDING_MULTIPLE} times the reference's float32 error there.`,
  fftRounding: `each is within that, or within ${ROUNDING_MULTIPLE} times the noise floor of a float32 FFT of its frame.`,
  different: 'a value is past a tolerance with neither excuse. This fails the run.',
};

export interface Judgement {
  verdict: keyof typeof VERDICTS;
  errors: Errors;
  /** What is wrong, for a verdict other than 'equal'. */
  detail?: string;
}

export function keepWorst(worst: Errors, errors: Errors): Errors {
  for (const kind of Object.keys(errors) as Kind[]) worst[kind] = Math.max(worst[kind] ?? 0, errors[kind]!);
  return worst;
}

/** Compares both kernels with a reference's answer. `inFloat64` is asked only if a value is past a tolerance. */
export async function judge(
  config: Config,
  samples: Float32Array,
  answer: Answer,
  inFloat64: () => Answer | Promise<Answer>,
): Promise<Judgement> {
  const pairUp = answer.matrices.tensor ? pairTensors : pairFeatures;
  const errors: Errors = {};
  let misses: Miss[] = [];
  let pair!: Pair;
  for (const kernel of KERNELS) {
    const paired = pairUp(config, samples, answer, kernel);
    if (typeof paired === 'string') return { verdict: 'different', errors, detail: paired };
    pair = paired;
    const found = measure(pair.ours, pair.expected);
    keepWorst(errors, found.errors);
    misses = misses.concat(found.misses);
  }
  if (misses.length === 0) return { verdict: 'equal', errors };

  const describe = (left: Miss[]): string => {
    const { feature, at, ours, theirs } = left.reduce((worst, miss) => (gap(worst) >= gap(miss) ? worst : miss));
    const width = pair.expected.matrices[feature]!.shape[1];
    const place = `${feature}[${Math.floor(at / width)}, ${at % width}]`;
    return `${left.length} values on the two kernels; ${place} is ${ours.toPrecision(7)}, not ${theirs.toPrecision(7)}`;
  };

  const precise = (pairUp(config, samples, await inFloat64(), 'js') as Pair).expected.matrices;
  const theirError = ({ feature, at, theirs }: Miss): number => Math.abs(theirs - precise[feature]!.data[at]!);
  const beyondTheirs = misses.filter((miss) => !(gap(miss) <= ROUNDING_MULTIPLE * theirError(miss)));
  if (beyondTheirs.length === 0) return { verdict: 'theirRounding', errors, detail: describe(misses) };

  const floors = noiseFloors({ ...config, modelInput: undefined }, pair.samples, ROUNDING_MULTIPLE);
  const beyondBoth = beyondTheirs.filter((miss) => !(gap(miss) <= (floors[miss.feature]?.[miss.at] ?? 0)));
  if (beyondBoth.length === 0) return { verdict: 'fftRounding', errors, detail: describe(beyondTheirs) };
  return { verdict: 'different', errors, detail: describe(beyondBoth) };
}

function gap({ ours, theirs }: Miss): number {
  return Math.abs(ours - theirs);
}
