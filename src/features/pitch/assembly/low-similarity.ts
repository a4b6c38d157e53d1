// The twin of the loop in `run/low-similarity.ts`, which says what it computes.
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
  VECTOR,
} from '../../../engine/simd/assembly/vector';
import { runningSums } from './correlation';
import { LOW_GROUP_SIZE, ROUNDING_SHARE } from './limits';

@unmanaged
export class LowSimilarityStep {
  span: Floats;
  size: i32;
  windows: Ints;
  powerStart: i32;
  powerSize: i32;
  energies: Floats;
  output: Floats;
  lags: i32;
  means: Floats;
  power: Floats;
}

/** Fills `energies`, and returns the last of them. */
export function sumSquares(span: Floats, size: usize, energies: Floats): f32 {
  let before = splat(0);
  for (let at: usize = 0; at < size; at += VECTOR) {
    const samples = v128.load(span + at);
    const sums = runningSums(mul(samples, samples));
    v128.store(energies + at, add(before, sums), FLOAT);
    before = add(before, f32x4.shuffle(sums, sums, 3, 3, 3, 3));
  }
  return f32x4.extract_lane(before, 0);
}

function energyBetween(energies: Floats, start: usize, end: usize): f32 {
  return load<f32>(energies + end) - load<f32>(energies + start);
}

export function lowSimilarity(step: LowSimilarityStep): void {
  const span = step.span;
  const energies = step.energies;
  const leastEnergy = f32(ROUNDING_SHARE) * sumSquares(span, bytes(step.size), energies) + f32(SMOOTHER_FLOOR);
  const energy = energyBetween(energies, bytes(step.powerStart), bytes(step.powerStart + step.powerSize));
  store<f32>(step.power, max(energy, leastEnergy) / f32(step.powerSize));

  let window = step.windows;
  for (let lag: usize = 0; lag < bytes(step.lags); lag += bytes(LOW_GROUP_SIZE), window += 2 * sizeof<i32>()) {
    const start = bytes(load<i32>(window));
    const end = bytes(load<i32>(window, sizeof<i32>()));
    // In memory the group's lags run from the longest to the shortest: first the far four, then the near four.
    const longest = lag + bytes(LOW_GROUP_SIZE - 1);

    // Even and odd samples have sums of their own, so that no addition waits for the one before.
    let farEven = splat(0);
    let farOdd = farEven;
    let nearEven = farEven;
    let nearOdd = farEven;
    let at = span + start;
    do {
      const even = v128.load32_splat(at);
      const odd = v128.load32_splat(at, FLOAT);
      const copy = at - longest;
      farEven = mulAdd(even, v128.load(copy), farEven);
      farOdd = mulAdd(odd, v128.load(copy, FLOAT), farOdd);
      nearEven = mulAdd(even, v128.load(copy, VECTOR), nearEven);
      nearOdd = mulAdd(odd, v128.load(copy, VECTOR + FLOAT), nearOdd);
      at += 2 * FLOAT;
    } while (at < span + end);

    const own = splat(energyBetween(energies, start, end));
    const copyStart = energies + start - longest;
    const copyEnd = energies + end - longest;
    const farEnergies = add(own, sub(v128.load(copyEnd), v128.load(copyStart)));
    const nearEnergies = add(own, sub(v128.load(copyEnd, VECTOR), v128.load(copyStart, VECTOR)));
    v128.store(step.output + lag, normalise(add(nearEven, nearOdd), nearEnergies, leastEnergy));
    v128.store(step.output + lag, normalise(add(farEven, farOdd), farEnergies, leastEnergy), VECTOR);
  }
  fillMeans(step.output, bytes(step.lags), step.means);
}

function fillMeans(similarity: Floats, size: usize, means: Floats): void {
  let before = splat(-load<f32>(similarity) / 2);
  let lags = f32x4(0, 1, 2, 3);
  for (let at: usize = 0; at < size; at += VECTOR) {
    const values = v128.load(similarity + at);
    const sums = runningSums(values);
    const areas = mulAdd(splat(-0.5), values, add(before, sums));
    v128.store(means + at, f32x4.div(areas, atLeast(lags, splat(1))));
    before = add(before, f32x4.shuffle(sums, sums, 3, 3, 3, 3));
    lags = add(lags, splat(4));
  }
}

/** The similarity at four lags, from the shortest. */
function normalise(products: v128, bothEnergies: v128, leastEnergy: f32): v128 {
  return reverse(f32x4.div(add(products, products), atLeast(bothEnergies, splat(leastEnergy))));
}
