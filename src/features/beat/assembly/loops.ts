// The twins of the loops of the same names in `run/`, which says what they compute.
import {
  add,
  bytes,
  FLOAT,
  Floats,
  Ints,
  mul,
  mulAdd,
  splat,
  sub,
  total,
  VECTOR,
} from '../../../engine/simd/assembly/vector';

@unmanaged
export class CorrelateStep {
  isTick: Ints;
  accent: Floats;
  history: Floats;
  output: Floats;
  lags: i32;
  smoothing: f32;
}

export function correlate(step: CorrelateStep): void {
  if (load<i32>(step.isTick) === 0) return;
  const history = step.history;
  const output = step.output;
  const size = bytes(step.lags);
  memory.copy(history + FLOAT, history, size - FLOAT);
  store<f32>(history, load<f32>(step.accent));

  const newest = v128.load32_splat(history);
  const smoothing = splat(step.smoothing);
  for (let lag: usize = 0; lag < size; lag += VECTOR) {
    const mean = v128.load(output + lag);
    const product = mul(newest, v128.load(history + lag));
    v128.store(output + lag, mulAdd(smoothing, sub(product, mean), mean));
  }
}

@unmanaged
export class WeighStep {
  isTick: Ints;
  states: Floats;
  starts: Ints;
  masses: Floats;
  tempi: i32;
  straight: Floats;
  swingChange: Floats;
  swing: Floats;
  surprise: Floats;
  factors: Floats;
}

export function weigh(step: WeighStep): void {
  if (load<i32>(step.isTick) === 0) return;
  const states = step.states;
  const straight = step.straight;
  const swingChange = step.swingChange;
  const surprise = v128.load32_splat(step.surprise);
  let state: usize = 0;
  for (let tempo = 0; tempo < step.tempi; tempo++) {
    const factor = v128.load32_splat(step.factors + bytes(tempo));
    const slope = mul(factor, surprise);
    const share = v128.load32_splat(step.swing + bytes(tempo));
    const end = bytes(load<i32>(step.starts + bytes(tempo + 1)));
    let mass = splat(0);
    do {
      const expected = mulAdd(share, v128.load(swingChange + state), v128.load(straight + state));
      const weighed = mul(v128.load(states + state), mulAdd(slope, expected, factor));
      v128.store(states + state, weighed);
      mass = add(mass, weighed);
      state += VECTOR;
    } while (state < end);
    store<f32>(step.masses + bytes(tempo), total(mass));
  }
}
