// What the tracker hears of the music: accents, once in each of its ticks.

import type { Graph } from '../../plan/graph.js';
import { type Novelty, swellsOf } from '../onset/detector.js';
import { DETECTOR_HOP_SECONDS, smoothingFor } from '../onset/frames.js';
import { type AccentStep, STATE_SIZE } from './run/accent.js';

const FRAMES_PER_TICK = 2;
export const TICK_SECONDS: number = FRAMES_PER_TICK * DETECTOR_HOP_SECONDS;

/** Where the registers meet: those of the kick, of the bass and the snare's body, of chords and voices, and of cymbals. */
const REGISTER_EDGES_HZ = [120, 300, 5000];
/** A full accent is this many times its curve's root mean square: about a drum's, among other instruments. */
export const FULL_ACCENT = 5;
/** What is this many times larger than any note of the last seconds is a bang. */
const BANG_RATIO = 8;
/** A click passes through the detector's frame within this time. */
const CLICK_SECONDS = 0.08;
/** dB. Steady noise has more novelty than this. */
const FAINTEST_NOVELTY = 0.1;
/** About a register's swell in a sound at the detector's silence. */
const FAINTEST_SWELL = 0.005;
/** Peaks are kept for at least this long, and for the slowest beat that is sought. */
const SHORTEST_SPAN_SECONDS = 1.2;
/** Accents are judged against a bar or two of their past. In a new sound, it is much less at first. */
const MEMORY_SECONDS = 3;
const FIRST_MEMORY_SECONDS = 0.2;

export interface Accents {
  /** 1 on the detector's frames that end a tick. */
  isTick: Int32Array;
  /** Of the novelty, which finds every note and stays small in steady noise, but rates a hi-hat as high as a kick. */
  note: Float32Array;
  /** The mean of the registers' accents. It is large where many of them are struck at once, as on a beat. */
  weight: Float32Array;
}

/** Adds the accents' steps to the novelty's graph. The period is in ticks. */
export function findAccents(source: Novelty, longestPeriod: number): Accents {
  const { graph } = source;
  const ticksPerSpan = Math.max(Math.round(SHORTEST_SPAN_SECONDS / TICK_SECONDS), longestPeriod);
  const { isTick, output: note } = addAccents(graph, source.values, FAINTEST_NOVELTY, ticksPerSpan);

  // Each register is judged against its own past, so that the mix does not decide which instrument leads.
  const registers = addAccents(graph, swellsOf(source, REGISTER_EDGES_HZ), FAINTEST_SWELL, ticksPerSpan).output;
  const shares = registers.map(() => 1 / registers.length);
  return { isTick, note, weight: graph.dot(registers, shares) };
}

function addAccents(graph: Graph, input: Float32Array, quietest: number, ticksPerSpan: number): AccentStep {
  const curves = input.length;
  return graph.add<AccentStep>({
    op: 'accent',
    input,
    framesPerTick: FRAMES_PER_TICK,
    fullScale: FULL_ACCENT,
    quietest,
    ticksPerSpan,
    largestRatio: BANG_RATIO,
    latest: new Float32Array(curves * Math.round(CLICK_SECONDS / TICK_SECONDS)),
    smoothing: smoothingFor(MEMORY_SECONDS, TICK_SECONDS),
    firstMemory: FIRST_MEMORY_SECONDS / MEMORY_SECONDS,
    clock: new Int32Array(2),
    state: new Float64Array(curves * STATE_SIZE),
    isTick: new Int32Array(1),
    output: new Float32Array(curves),
  });
}
