import { type Field, float } from '../../../engine/simd/fields.js';

/** The running autocorrelation of the accents, for each lag in ticks. */
export interface CorrelateStep {
  op: 'correlateAccents';
  isTick: Int32Array;
  accent: Float32Array;
  /** The accents, newest first. */
  history: Float32Array;
  smoothing: number;
  output: Float32Array;
}

export function correlateAccents({ isTick, accent, history, smoothing, output }: CorrelateStep): void {
  if (isTick[0] === 0) return;
  const newest = accent[0]!;
  history.copyWithin(1, 0);
  history[0] = newest;
  for (let lag = 0; lag < output.length; lag++) output[lag]! += smoothing * (newest * history[lag]! - output[lag]!);
}

export function correlateFields({ isTick, accent, history, smoothing, output }: CorrelateStep): Field[] {
  return [isTick, accent, history, output, output.length, float(smoothing)];
}

/** Three weighted sums, for each beat period, of the correlation at some multiples and fractions of that period. */
export interface PeriodicityStep {
  op: 'periodicity';
  isTick: Int32Array;
  correlation: Float32Array;
  /** The first output's period in ticks. Each next one is a tick longer. */
  shortestPeriod: number;
  /** The lags in beats, and their weights in each sum. */
  lags: Float32Array;
  repetitionWeights: Float32Array;
  salienceWeights: Float32Array;
  swingWeights: Float32Array;
  /** The swing of accents that do not repeat at all. */
  usualSwing: number;
  /** Where the correlation after half a period exceeds this, the salience loses so many times the excess. */
  bareLikeness: number;
  bareLoss: number;
  /** The correlation changes slowly, so a tick renews only one period in this many. They take turns. */
  turns: number;
  turn: Int32Array;
  /** How well the accents repeat, from −1 to 1. */
  repetition: Float32Array;
  /** How well the period suits a beat. */
  salience: Float32Array;
  /** From 0 where the beat divides in two, to 1 where it divides in three. */
  swing: Float32Array;
}

export function periodicity(step: PeriodicityStep): void {
  if (step.isTick[0] === 0) return;
  const { correlation, shortestPeriod, lags, turns, turn } = step;
  turn[0] = (turn[0]! + 1) % turns;
  for (let tempo = turn[0]!; tempo < step.salience.length; tempo += turns) {
    let repetition = 0;
    let salience = 0;
    let swing = step.usualSwing;
    for (let index = 0; index < lags.length; index++) {
      // The true period is up to half a tick from a whole number, and that adds up over the beats.
      const beats = lags[index]!;
      const centre = (beats * (shortestPeriod + tempo) + 0.5) | 0;
      const reach = beats >> 1;
      let highest = correlation[centre - reach]!;
      for (let lag = centre - reach + 1; lag <= centre + reach; lag++) highest = Math.max(highest, correlation[lag]!);

      const likeness = highest / correlation[0]!;
      repetition += step.repetitionWeights[index]! * likeness;
      salience += step.salienceWeights[index]! * likeness;
      swing += step.swingWeights[index]! * likeness;
    }
    step.repetition[tempo] = repetition;
    const halfway = correlation[(shortestPeriod + tempo + 1) >> 1]! / correlation[0]!;
    step.salience[tempo] = salience - step.bareLoss * Math.max(halfway - step.bareLikeness, 0);
    step.swing[tempo] = Math.min(Math.max(swing, 0), 1);
  }
}
