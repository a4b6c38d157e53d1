// The twin of the loop in `run/residue.ts`, which says what it computes.
import { SMOOTHER_FLOOR } from '../../../engine/limits';
import {
  add,
  atLeast,
  bytes,
  FLOAT,
  Floats,
  Ints,
  mul,
  mulAdd,
  reverse,
  splat,
  sub,
  total,
  VECTOR,
} from '../../../engine/simd/assembly/vector';
import { GROUP_SIZE, ROUNDING_SHARE } from './limits';
import { sumSquares } from './low-similarity';

@unmanaged
export class ResidueStep {
  samples: Floats;
  levelEnd: Ints;
  delay: i32;
  combSizes: Ints;
  weights: Floats;
  leastEnergy: Floats;
  windowSize: i32;
  residue: Floats;
  energies: Floats;
  energy: Floats;
  searchedEnergy: Floats;
  output: Floats;
  mostLags: i32;
}

export function residue(step: ResidueStep): void {
  const lags = bytes(load<i32>(step.combSizes, sizeof<i32>()));
  store<f32>(step.energy, 0);
  store<f32>(step.searchedEnergy, 0);
  if (lags === 0) return;

  const energy = cancel(step, lags, lags, lags + bytes(step.windowSize));
  store<f32>(step.energy, energy);
  if (energy < load<f32>(step.leastEnergy)) return;

  store<f32>(step.searchedEnergy, energy);
  cancel(step, lags, 0, lags);
  correlate(step, lags, energy);
}

/** Returns Σ x² over the part that it fills. */
function cancel(step: ResidueStep, lags: usize, start: usize, end: usize): f32 {
  const input = step.samples + bytes(load<i32>(step.levelEnd) - step.delay - step.windowSize) - lags;
  const delayed = input - bytes(load<i32>(step.combSizes));
  const output = step.residue;
  const first = v128.load32_splat(step.weights);
  const second = v128.load32_splat(step.weights, FLOAT);
  const third = v128.load32_splat(step.weights, 2 * FLOAT);
  const fourth = v128.load32_splat(step.weights, 3 * FLOAT);
  let squares = splat(0);
  let at = start;
  do {
    const near = mulAdd(first, v128.load(delayed + at), mul(second, v128.load(delayed + at - FLOAT)));
    const far = mulAdd(third, v128.load(delayed + at - 2 * FLOAT), mul(fourth, v128.load(delayed + at - 3 * FLOAT)));
    const rest = sub(v128.load(input + at), add(near, far));
    v128.store(output + at, rest);
    squares = mulAdd(rest, rest, squares);
    at += VECTOR;
  } while (at < end);
  return total(squares);
}

function correlate(step: ResidueStep, lags: usize, energy: f32): void {
  const output = step.output;
  const windowSize = bytes(step.windowSize);
  const window = step.residue + lags;
  const allEnergy = sumSquares(step.residue, lags + windowSize, step.energies);
  const leastEnergy = splat(f32(ROUNDING_SHARE) * allEnergy + f32(SMOOTHER_FLOOR));

  for (let lag: usize = 0; lag < lags; lag += bytes(GROUP_SIZE)) {
    // In memory the group's lags run from the longest to the shortest.
    const longest = lag + bytes(GROUP_SIZE - 1);
    let farthest = splat(0);
    let far = farthest;
    let near = farthest;
    let nearest = farthest;
    let at = window;
    do {
      const sample = v128.load32_splat(at);
      const copy = at - longest;
      farthest = mulAdd(sample, v128.load(copy), farthest);
      far = mulAdd(sample, v128.load(copy, VECTOR), far);
      near = mulAdd(sample, v128.load(copy, 2 * VECTOR), near);
      nearest = mulAdd(sample, v128.load(copy, 3 * VECTOR), nearest);
      at += FLOAT;
    } while (at < window + windowSize);
    v128.store(output + lag, reverse(nearest));
    v128.store(output + lag, reverse(near), VECTOR);
    v128.store(output + lag, reverse(far), 2 * VECTOR);
    v128.store(output + lag, reverse(farthest), 3 * VECTOR);
  }

  const size = splat(sqrt(energy));
  for (let lag: usize = 0; lag < lags; lag += VECTOR) {
    const copyStart = step.energies + lags - lag - 3 * FLOAT;
    const copyEnergies = reverse(sub(v128.load(copyStart + windowSize), v128.load(copyStart)));
    const sizes = mul(size, f32x4.sqrt(atLeast(copyEnergies, leastEnergy)));
    v128.store(output + lag, f32x4.div(v128.load(output + lag), sizes));
  }
  memory.fill(output + lags, 0, bytes(step.mostLags) - lags);
}
