// Lays out the pairs of a `ResampleStep`, which says what they are.
import type { FramingPlan } from '../engine/plan.js';
import type { ResampleStep } from '../engine/steps.js';
import type { LowPass } from './low-pass.js';

interface Filter extends LowPass {
  up: number;
  down: number;
  /** A multiple of both `up` and four. */
  cycle: number;
  /** Input samples that a group of four outputs waits for, from the first that it weighs. */
  taps: number;
}

interface Pairing extends Pick<ResampleStep, 'period' | 'pairs' | 'weights' | 'staging'> {
  margin: number;
  firstOutput: number;
}

/** Unless the ratio is whole, a block's middle output takes a pair to itself. So blocks should not be shorter. */
const SHORT_BLOCK = 32;

/** The outputs in a block, at a ratio that allows many sizes. If it can, a hop holds a whole number of blocks. */
function blockSizeFor({ up, cycle }: Filter, hopSize: number): number {
  if (up === 1) return 8;
  const halvings = Math.floor(Math.log2(hopSize / SHORT_BLOCK));
  return cycle * Math.ceil(hopSize / 2 ** halvings / cycle);
}

/**
 * Cuts a period into blocks that are their own mirror images, and pairs the two halves of each. A pair is computed
 * twice if a frame ends between its groups, so a block ends where the frames do, if they all end at one place.
 */
export function pairUp(filter: Filter, framing: FramingPlan): Pairing {
  const { up, down, cycle, taps, reach } = filter;
  // A block's middle is a multiple of `up` / 2. Where those lie far apart, each has a block, however short.
  const leastBlock = up < SHORT_BLOCK ? blockSizeFor(filter, framing.hopSize) : 4;
  const period = Math.max(cycle, leastBlock);
  const frameEnd = framing.reach - framing.before - framing.silence;
  const blockEnd = 4 * Math.floor((framing.hopSize % up === 0 ? frameEnd : up / 4) / 4);
  const firstOutput = period * Math.ceil(blockEnd / period) - blockEnd;
  // An early group may start this far into a group of four, and still have its input when that one has.
  const leeway = Math.floor(((taps - 2 * reach) * up) / down) - 3;

  const pairs: number[] = [];
  const weights: number[] = [];
  // Outputs are counted from the stream's first here, and from the period's first in the step.
  let first = -firstOutput;
  while (first < period - firstOutput) {
    const firstPlusLast = up * Math.ceil((2 * first + leastBlock - 1) / up);
    const outermost = first - Math.max(0, (first & 3) - leeway);
    const innermost = outermost + 4 * Math.floor((firstPlusLast / 2 - outermost) / 4);
    for (let early = innermost; early >= outermost; early -= 4) {
      const late = firstPlusLast - early - 3;
      const walk = addWeights(filter, early, (firstPlusLast / up) * down, weights);
      pairs.push(early + firstOutput, late + firstOutput, ...walk);
    }
    first = firstPlusLast - first + 1;
  }

  // The last block may run past the period's end, and a group three outputs past its block.
  const widestPair = up + leastBlock + 16;
  return {
    period,
    firstOutput,
    margin: Math.ceil((widestPair * down) / up),
    pairs: Int32Array.from(pairs),
    weights: Float32Array.from(weights),
    staging: new Float32Array(period + framing.samples.length + widestPair),
  };
}

/**
 * Appends the weights of the pair whose early group begins at output `early`. Input `at` is the mirror image of input
 * `mirror − at`. Returns the pair's fields from EARLY_INPUT on.
 */
function addWeights({ up, down, reach, impulse }: Filter, early: number, mirror: number, weights: number[]): number[] {
  const weightOf = (row: number, at: number): number => impulse(at - ((early + row) * down) / up);
  const firstInput = Math.floor((early * down) / up) - reach + 1;
  const lastInput = Math.ceil(((early + 3) * down) / up) + reach - 1;
  // Both groups weigh the inputs from here to `lastInput`.
  const firstShared = Math.min(mirror - lastInput, lastInput + 1);
  const sharedVectors = Math.max(0, Math.ceil((lastInput - firstShared + 1) / 8));
  const start = firstShared + 4 * (sharedVectors - 1);

  const addRow = (from: number, weigh: (at: number) => number): void => {
    for (let at = from; at < from + 4; at++) weights.push(weigh(at));
  };
  // A half before the middle, and nothing after it. An input in the very middle is its own mirror image.
  const shareOf = (at: number): number => (1 + Math.sign(mirror - 2 * at)) / 4;

  const weightsStart = weights.length;
  let from = start;
  for (; from >= firstShared; from -= 4) {
    for (let row = 0; row < 4; row++) {
      addRow(from, (at) => shareOf(at) * (weightOf(row, at) + weightOf(row, mirror - at)));
      addRow(from, (at) => shareOf(at) * (weightOf(row, at) - weightOf(row, mirror - at)));
    }
  }
  const sharedEnd = weights.length;
  for (; from + 3 >= firstInput; from -= 4) {
    for (let row = 0; row < 4; row++) addRow(from, (at) => weightOf(row, at));
  }

  const lead = reach - 1;
  return [lead + start, lead + mirror - start - 3, weightsStart, sharedEnd, weights.length];
}
