// Follows the beat in the onset detector's novelty. Its unit of time is the tick, and a period is a beat's ticks.

import type { Graph } from '../../plan/graph.js';
import { type Novelty, swellOf } from '../onset/detector.js';
import { DETECTOR_HOP_SECONDS, smoothingFor } from '../onset/frames.js';
import type { AccentStep, BlendStep } from './run/accent.js';
import type { PeakStep, PhaseStep } from './run/estimate.js';
import type { CorrelateStep, PeriodicityStep } from './run/periodicity.js';
import type { AdvanceStep, Belief, EvidenceStep, WeighStep } from './run/pointer.js';

const FRAMES_PER_TICK = 2;
export const TICK_SECONDS: number = FRAMES_PER_TICK * DETECTOR_HOP_SECONDS;
export const TICKS_PER_MINUTE: number = 60 / TICK_SECONDS;

/** A full accent is a novelty of this many times its root mean square: about a drum's, among other instruments. */
export const FULL_ACCENT = 5;
const LARGEST_ACCENT = 1.5;
/** dB. Steady noise has more novelty than this. */
const FAINTEST_NOVELTY = 0.1;
/** About the swell of a sound at the detector's silence. */
const FAINTEST_SWELL = 0.01;
/** Longer than a slow beat. */
const SPAN_SECONDS = 1.2;
/** Accents are judged against a bar or two of their past, and the tempo is the mean of as long. */
const BAR_SECONDS = 3;
/** The autocorrelation must hold its longest lag, four slow beats, more than once. */
const PERIODICITY_SECONDS = 6;
/** Most music repeats after one, two and four beats. It does not after a beat and a half, the usual wrong tempo. */
const BEAT_MULTIPLES = [1, 2, 4];
const PERIODICITY_TURNS = 8;
/** Listeners seldom tap the fastest pulse that they hear, so a beat with lighter notes between gains by them. */
const SUBDIVISION_WEIGHT = 0.12;

/** Where in a beat an accent is expected, and how much: on it, on the eighth, on the swung eighth and on sixteenths. */
const ACCENTS = [
  { phase: 0, size: 1 },
  { phase: 1 / 2, size: 0.3 },
  { phase: 2 / 3, size: 0.5 },
  { phase: 1 / 4, size: 0.17 },
  { phase: 3 / 4, size: 0.17 },
  { phase: 1, size: 1 },
];
/** The standard deviation of a player's timing. */
const TIMING_SECONDS = 0.024;
/** The logarithm of the odds that a full accent gives to a beat. */
const ACCENT_GAIN = 3;
/** The usual change of tempo from one beat to the next. */
const TEMPO_DRIFT = 0.02;
const RESTART_CHANCE = 1e-6;

/** Listeners tap near this tempo. The logarithm of the odds that one loses in a second, if it is an octave off. */
const PREFERRED_BPM = 113;
const OCTAVE_LOSS = 1.5;
/** The logarithm of the odds that a tempo gains in a second, if the accents repeat perfectly at it. */
const PERIODICITY_GAIN = 13;
/** Tempi that differ by less count as one. */
const SAME_TEMPO = 0.04;
const PHASE_PARTS = 32;

/** What the tracker knows after its latest tick. */
export interface Tracker {
  isTick: Int32Array;
  /** The accent of the novelty alone, which stays small in steady noise. */
  noveltyAccent: Float32Array;
  shortestPeriod: number;
  /** For each period from the shortest on. */
  periodicity: Float32Array;
  /** The likeliest period of the moment, and over the last seconds. */
  period: Float32Array;
  steadyPeriod: Float32Array;
  /** In beats. */
  phase: Float32Array;
}

const sumOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

/** Adds the tracker's steps to the novelty's graph. */
export function trackBeat(source: Novelty, minBpm: number, maxBpm: number): Tracker {
  const { graph } = source;
  const shortestPeriod = Math.round(TICKS_PER_MINUTE / maxBpm);
  const longestPeriod = Math.round(TICKS_PER_MINUTE / minBpm);
  const periods = Array.from({ length: longestPeriod - shortestPeriod + 1 }, (_, tempo) => shortestPeriod + tempo);

  // The novelty finds every note, but rates a hi-hat as high as a kick. The swell tells which notes are heavy.
  const { isTick, output: noveltyAccent } = addAccent(graph, source.values, FAINTEST_NOVELTY);
  const accents = graph.add<BlendStep>({
    op: 'blendAccents',
    isTick,
    first: noveltyAccent,
    second: addAccent(graph, swellOf(source), FAINTEST_SWELL).output,
    output: new Float32Array(1),
    blurred: new Float32Array(1),
  });
  const { output: periodicity, salience } = addPeriodicity(graph, accents, periods);
  const belief = evenBelief(periods);
  addAdvance(graph, isTick, belief, periods);
  addEvidence(graph, accents, belief, periods, salience);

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
  const steadyPeriod = addPeak(smoothingFor(BAR_SECONDS, TICK_SECONDS));
  const { output: phase } = graph.add<PhaseStep>({
    op: 'likeliestPhase',
    isTick,
    belief,
    period,
    reaches,
    histogram: new Float32Array(PHASE_PARTS),
    output: new Float32Array(1),
  });
  return { isTick, noveltyAccent, shortestPeriod, periodicity, period, steadyPeriod, phase };
}

function addAccent(graph: Graph, input: Float32Array, quietest: number): AccentStep {
  return graph.add<AccentStep>({
    op: 'accent',
    input,
    framesPerTick: FRAMES_PER_TICK,
    fullScale: FULL_ACCENT,
    quietest,
    ticksPerSpan: Math.round(SPAN_SECONDS / TICK_SECONDS),
    largest: LARGEST_ACCENT,
    smoothing: smoothingFor(BAR_SECONDS, TICK_SECONDS),
    state: new Float64Array(7),
    isTick: new Int32Array(1),
    output: new Float32Array(1),
  });
}

function addPeriodicity(graph: Graph, { isTick, blurred }: BlendStep, periods: number[]): PeriodicityStep {
  const lags = Math.max(...BEAT_MULTIPLES) * (periods.at(-1)! + 1);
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
    multiples: Int32Array.from(BEAT_MULTIPLES),
    turns: PERIODICITY_TURNS,
    turn: new Int32Array(1),
    output: new Float32Array(periods.length),
    subdivisionWeight: SUBDIVISION_WEIGHT,
    salience: new Float32Array(periods.length),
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

/** How much each position in a beat expects an accent, from 0 to 1. */
function expectedAccents(period: number): number[] {
  return Array.from({ length: period }, (_, tick) => {
    const bumps = ACCENTS.map(({ phase, size }) => {
      const deviations = ((tick - phase * period) * TICK_SECONDS) / TIMING_SECONDS;
      return size * Math.exp(-(deviations ** 2) / 2);
    });
    return Math.min(sumOf(bumps), 1);
  });
}

function addEvidence(
  graph: Graph,
  { isTick, output: accent }: BlendStep,
  belief: Belief,
  periods: number[],
  salience: Float32Array,
): void {
  const expected = periods.map(expectedAccents);
  const octavesOff = (period: number): number => Math.log2(TICKS_PER_MINUTE / period / PREFERRED_BPM);
  const { surprise, factors } = graph.add<EvidenceStep>({
    op: 'evidence',
    isTick,
    belief,
    accent,
    gain: ACCENT_GAIN,
    meanExpected: Float32Array.from(expected, (sizes) => sumOf(sizes) / sizes.length),
    preferences: Float32Array.from(periods, (period) => -TICK_SECONDS * OCTAVE_LOSS * octavesOff(period) ** 2),
    salience,
    salienceWeight: TICK_SECONDS * PERIODICITY_GAIN,
    surprise: new Float32Array(1),
    factors: new Float32Array(periods.length),
  });
  graph.add<WeighStep>({
    op: 'weigh',
    isTick,
    belief,
    expected: layOut(expected).values,
    surprise,
    factors,
  });
}
