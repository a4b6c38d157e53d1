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

/** How well the accents repeat after each beat period and its multiples, and how well that period suits a beat. */
export interface PeriodicityStep {
  op: 'periodicity';
  isTick: Int32Array;
  correlation: Float32Array;
  /** The first output's period in ticks. Each next one is a tick longer. */
  shortestPeriod: number;
  /** The numbers of beats after which music repeats. */
  multiples: Int32Array;
  /** The correlation changes slowly, so a tick renews only one output in this many. They take turns. */
  turns: number;
  turn: Int32Array;
  /** From −1 to 1. */
  output: Float32Array;
  /** The output, plus this weight times the correlation that weaker accents give at a half or a third of the period. */
  subdivisionWeight: number;
  salience: Float32Array;
}

/** Accents between the beats count less and less from 80% of the beats' correlation on. Equal ones are beats too. */
const WEAKNESS_SLOPE = 4;

export function periodicity(step: PeriodicityStep): void {
  if (step.isTick[0] === 0) return;
  const { correlation, shortestPeriod, multiples, turns, turn, output, salience } = step;
  turn[0] = (turn[0]! + 1) % turns;
  for (let tempo = turn[0]!; tempo < output.length; tempo += turns) {
    let sum = 0;
    for (let index = 0; index < multiples.length; index++) {
      // The true period is up to half a tick from a whole number, and that adds up over the beats.
      const beats = multiples[index]!;
      const centre = beats * (shortestPeriod + tempo);
      const reach = beats >> 1;
      let highest = correlation[centre - reach]!;
      for (let lag = centre - reach + 1; lag <= centre + reach; lag++) highest = Math.max(highest, correlation[lag]!);
      sum += highest;
    }
    output[tempo] = sum / (multiples.length * correlation[0]!);

    const period = shortestPeriod + tempo;
    const between = Math.max(correlation[(period + 1) >> 1]!, correlation[((period + 1) / 3) | 0]!);
    const subdivision = Math.max(Math.min(between, WEAKNESS_SLOPE * (correlation[period]! - between)), 0);
    salience[tempo] = output[tempo]! + (step.subdivisionWeight * subdivision) / correlation[0]!;
  }
}
