// Follows the beat in the onset detector's novelty. Its unit of time is the tick, and a period is a beat's ticks.

import type { Graph } from '../../plan/graph.js';
import type { Novelty } from '../onset/detector.js';
import { smoothingFor } from '../onset/frames.js';
import { type Accents, findAccents, TICK_SECONDS } from './accents.js';
import { BARE_LIKENESS, BARE_LOSS, expectedAccents, LAGS, STRAIGHT, SWUNG, USUAL_SWING } from './metre.js';
import type { BlendStep } from './run/accent.js';
import type { PeakStep, PhaseStep } from './run/estimate.js';
import type { CorrelateStep, PeriodicityStep } from './run/periodicity.js';
import type { AdvanceStep, Belief, EvidenceStep, WeighStep } from './run/pointer.js';

export const TICKS_PER_MINUTE: number = 60 / TICK_SECONDS;

/** The tempo is the mean of about a bar. A longer mean would keep the first guesses in a piece for seconds. */
const STEADY_SECONDS = 2;
/** The autocorrelation must hold its longest lag, four slow beats, more than once. */
const PERIODICITY_SECONDS = 6;
const PERIODICITY_TURNS = 8;

/** The logarithm of the odds that a full accent gives to a beat. */
const ACCENT_GAIN = 4.2;
/** The usual change of tempo from one beat to the next. */
const TEMPO_DRIFT = 0.035;
const RESTART_CHANCE = 1e-6;

/** Listeners tap near this tempo. The logarithm of the odds that one loses in a second, if it is an octave off. */
const PREFERRED_BPM = 112;
const OCTAVE_LOSS = 1.25;
/** Tempi that differ by less count as one. */
const SAME_TEMPO = 0.04;
const PHASE_PARTS = 32;

/** What the tracker knows after its latest tick. */
export interface Tracker {
  isTick: Int32Array;
  /** The accent of the novelty alone, which stays small in steady noise. */
  noveltyAccent: Float32Array;
  shortestPeriod: number;
  /** How well the accents repeat, for each period from the shortest on. */
  periodicity: Float32Array;
  /** The likeliest period of the moment, and over the last seconds. */
  period: Float32Array;
  steadyPeriod: Float32Array;
  /** In beats. */
  phase: Float32Array;
}

const sumOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

/** Positive for a period that is faster than the preferred tempo. */
const octavesOff = (period: number): number => Math.log2(TICKS_PER_MINUTE / period / PREFERRED_BPM);

/** Adds the tracker's steps to the novelty's graph. */
export function trackBeat(source: Novelty, minBpm: number, maxBpm: number): Tracker {
  const { graph } = source;
  const shortestPeriod = Math.round(TICKS_PER_MINUTE / maxBpm);
  const longestPeriod = Math.round(TICKS_PER_MINUTE / minBpm);
  const periods = Array.from({ length: longestPeriod - shortestPeriod + 1 }, (_, tempo) => shortestPeriod + tempo);

  const accents = findAccents(source, longestPeriod);
  const { isTick, note: noveltyAccent } = accents;
  const metre = addPeriodicity(graph, accents, periods);
  const belief = evenBelief(periods);
  addAdvance(graph, isTick, belief, periods);
  addEvidence(graph, accents, belief, periods, metre);

  const reaches = Int32Array.from(periods, (period) => Math.max(1, Math.floor(SAME_TEMPO * period)));
  const addPeak = (smoothing: number): Float32Array =>
    graph.add<PeakStep>({
      op: 'likeliestPeriod',
      isTick,
      masses: belief.masses,
      shares: new Float32Array(periods.length),
      smoothing,
      shortestPeriod,
      reaches,
      output: Float32Array.of(shortestPeriod),
    }).output;
  const period = addPeak(1);
  const steadyPeriod = addPeak(smoothingFor(STEADY_SECONDS, TICK_SECONDS));
  const { output: phase } = graph.add<PhaseStep>({
    op: 'likeliestPhase',
    isTick,
    belief,
    period,
    reaches,
    histogram: new Float32Array(PHASE_PARTS),
    output: new Float32Array(1),
  });
  return { isTick, noveltyAccent, shortestPeriod, periodicity: metre.repetition, period, steadyPeriod, phase };
}

function addPeriodicity(graph: Graph, { isTick, note, weight }: Accents, periods: number[]): PeriodicityStep {
  const { output: blurred } = graph.add<BlendStep>({
    op: 'blendAccents',
    isTick,
    first: note,
    second: weight,
    previous: new Float32Array(1),
    output: new Float32Array(1),
  });
  const lags = LAGS.at(-1)!.beats * (periods.at(-1)! + 1);
  const { output: correlation } = graph.add<CorrelateStep>({
    op: 'correlateAccents',
    isTick,
    accent: blurred,
    history: new Float32Array(lags),
    smoothing: smoothingFor(PERIODICITY_SECONDS, TICK_SECONDS),
    output: new Float32Array(lags),
  });
  return graph.add<PeriodicityStep>({
    op: 'periodicity',
    isTick,
    correlation,
    shortestPeriod: periods[0]!,
    lags: Float32Array.from(LAGS, ({ beats }) => beats),
    repetitionWeights: Float32Array.from(LAGS, ({ repetition }) => repetition),
    salienceWeights: Float32Array.from(LAGS, ({ salience }) => salience),
    swingWeights: Float32Array.from(LAGS, ({ swing }) => swing),
    usualSwing: USUAL_SWING,
    bareLikeness: BARE_LIKENESS,
    bareLoss: BARE_LOSS,
    turns: PERIODICITY_TURNS,
    turn: new Int32Array(1),
    repetition: new Float32Array(periods.length),
    salience: new Float32Array(periods.length),
    swing: new Float32Array(periods.length),
  });
}

/** Each period's values in the layout of `Belief.states`. */
function layOut(rows: number[][]): { values: Float32Array; starts: Int32Array } {
  const starts = [0];
  for (const row of rows) starts.push(starts.at(-1)! + 4 * Math.ceil(row.length / 4));
  const values = new Float32Array(starts.at(-1)!);
  for (const [tempo, row] of rows.entries()) values.set(row, starts[tempo]);
  return { values, starts: Int32Array.from(starts) };
}

/** Every period is as likely as any other, and so is every position in it. */
function evenBelief(periods: number[]): Belief {
  const mass = 1 / periods.length;
  const { values, starts } = layOut(periods.map((period) => new Array<number>(period).fill(mass / period)));
  return { states: values, starts, shortestPeriod: periods[0]!, masses: new Float32Array(periods.length).fill(mass) };
}

function addAdvance(graph: Graph, isTick: Int32Array, belief: Belief, periods: number[]): void {
  const oddsOfChange = (from: number, to: number): number => Math.exp(-Math.abs(Math.log(to / from)) / TEMPO_DRIFT);
  graph.add<AdvanceStep>({
    op: 'advance',
    isTick,
    belief,
    falloffs: Float32Array.from(periods, (period) => oddsOfChange(period - 1, period)),
    shares: Float32Array.from(periods, (from) => 1 / sumOf(periods.map((to) => oddsOfChange(from, to)))),
    restart: RESTART_CHANCE / belief.states.length,
    arrivals: new Float32Array(periods.length),
  });
}

function addEvidence(
  graph: Graph,
  { isTick, weight: accent }: Accents,
  belief: Belief,
  periods: number[],
  { salience, swing }: PeriodicityStep,
): void {
  const straight = periods.map((period) => expectedAccents(STRAIGHT, period, TICK_SECONDS));
  const swingChange = periods.map((period, tempo) =>
    expectedAccents(SWUNG, period, TICK_SECONDS).map((swung, tick) => swung - straight[tempo]![tick]!),
  );
  const meansOf = (rows: number[][]): Float32Array => Float32Array.from(rows, (row) => sumOf(row) / row.length);
  const { surprise, factors } = graph.add<EvidenceStep>({
    op: 'evidence',
    isTick,
    belief,
    accent,
    gain: ACCENT_GAIN,
    meanStraight: meansOf(straight),
    meanSwingChange: meansOf(swingChange),
    swing,
    preferences: Float32Array.from(periods, (period) => -TICK_SECONDS * OCTAVE_LOSS * octavesOff(period) ** 2),
    salience,
    salienceWeight: TICK_SECONDS,
    surprise: new Float32Array(1),
    factors: new Float32Array(periods.length),
  });
  graph.add<WeighStep>({
    op: 'weigh',
    isTick,
    belief,
    straight: layOut(straight).values,
    swingChange: layOut(swingChange).values,
    swing,
    surprise,
    factors,
  });
}
