// Finds onsets in the whole spectrum.

import type { Graph, Stage } from '../../plan/graph.js';
import type { Row } from '../../plan/matrix.js';
import { amplitudeRises, BIN_HZ, DETECTOR_HOP_SECONDS, detectorFrames, forgetBangs, smoothingFor } from './frames.js';
import type { ClimbStep } from './run/climb.js';
import type { GrowthStep } from './run/growth.js';
import { EARLY_ROWS } from './run/limits.js';

const BANDS_PER_OCTAVE = 24;
const LOWEST_HZ = 30;

/** A band is compared with its peak from 15 to 40 ms ago: before the attack, and over a period of the lowest notes. */
const NEWEST_COMPARED = 3;
const OLDEST_COMPARED = 8;
/** A partial under vibrato drifts into the next band, so a band must also outgrow this share of its neighbours. */
const NEIGHBOUR_SHARE = 0.3;
/** It also swings back into a band that it left, as a beating partial swells again. So this share of a peak lingers. */
const HELD_SHARE = 0.6;
const HELD_SECONDS = 0.05;
/** What is 65 dB under the loudest band, or 12 dB under the band's own mean of the last seconds, is hardly heard. */
const LOUDEST_SHARE = 3e-7;
const MEAN_SHARE = 0.07;
const MEAN_SECONDS = 1.5;
/** That mean is at most this many times the band's peak of the last second or two. */
const LARGEST_MEAN_RATIO = 4;
/** Held notes and reverberation flutter by this much in many bands at once, so only the rest of a rise counts. */
const FLUTTER_DB = 0.8;

/** An attack takes some frames to enter the window. */
const ENTRY_FRAMES = 3;
const RECENT_SECONDS = 0.04;
const RECENT_RATIO = 0.5;
const NOISE_SECONDS = 0.1;
/** dB. About the novelty of steady noise, so that the bar is over it within a few frames. */
const NOISE_STEP = 0.15;
/** Among other onsets a small rise is most likely one more. In steady sound it is most likely chance. */
const BUSY_NOISE_RATIO = 0.8;
const STEADY_NOISE_RATIO = 2.6;
const BUSY_SECONDS = 2;
/** Climbs that are closer belong to one attack. */
const ATTACK_SECONDS = 0.05;

export const DEFAULT_THRESHOLD = 0.4;

/** How much is new in the sound. */
export interface Novelty {
  /** The steps of this graph run every `DETECTOR_HOP_SECONDS`. */
  graph: Graph;
  /** One value: the mean over bands of their rise in dB. */
  values: Float32Array;
  growth: GrowthStep;
  /** Where each of its bands starts. */
  startsHz: number[];
  /** Seconds from the end of that graph's newest possible frame to the main frame's time. */
  lag: number;
}

/** Triangles a quarter tone apart, or one bin where that is more. Each gives the mean power of its bins. */
function quarterToneFilters(topHz: number): Row[] {
  const count = Math.ceil(BANDS_PER_OCTAVE * Math.log2(topHz / LOWEST_HZ));
  const frequencies = Array.from({ length: count }, (_, step) => LOWEST_HZ * 2 ** (step / BANDS_PER_OCTAVE));
  const corners = [...new Set(frequencies.map((hz) => Math.round(hz / BIN_HZ)))];
  const filters = corners.slice(2).map((high, band) => {
    const low = corners[band]!;
    const peak = corners[band + 1]!;
    const area = (high - low) / 2;
    const bins = Array.from({ length: high - low - 1 }, (_, index) => low + 1 + index);
    const heights = bins.map((bin) => Math.min((bin - low) / (peak - low), (high - bin) / (high - peak)));
    return { first: low + 1, weights: heights.map((height) => height / area) };
  });
  // The SIMD loop takes four bands at a time.
  return filters.slice(0, filters.length - (filters.length % 4));
}

/** A logarithmic flux against the recent peak of each band and its neighbours, after Böck and Widmer (2013). */
export const novelty: Stage<Novelty> = (main) => {
  const { graph, spectrum, silence, topHz, lag } = main.need(detectorFrames);
  const filters = quarterToneFilters(topHz);
  const bands = filters.length;
  const growth = graph.add<GrowthStep>({
    op: 'growth',
    powers: graph.product(filters, spectrum),
    past: new Float32Array((EARLY_ROWS + OLDEST_COMPARED) * bands),
    comparedRows: OLDEST_COMPARED - NEWEST_COMPARED + 1,
    neighbourShare: NEIGHBOUR_SHARE,
    held: new Float32Array(bands),
    heldShare: HELD_SHARE,
    heldRetention: 1 - smoothingFor(HELD_SECONDS, DETECTOR_HOP_SECONDS),
    silence,
    loudestShare: LOUDEST_SHARE,
    means: new Float32Array(bands),
    meanShare: MEAN_SHARE,
    smoothing: smoothingFor(MEAN_SECONDS, DETECTOR_HOP_SECONDS),
    output: new Float32Array(bands),
  });
  forgetBangs(graph, { input: growth.powers, values: growth.means, ratio: LARGEST_MEAN_RATIO, framesPerLook: 6 });
  const curve = { offset: 0, floor: 10 ** (FLUTTER_DB / 10), gain: 10 / Math.LN10 / bands, bias: -FLUTTER_DB / bands };
  const rises = graph.add({ op: 'log', input: growth.output, output: new Float32Array(bands), ...curve }).output;
  const startsHz = filters.map(({ first }) => first * BIN_HZ);
  return { graph, values: graph.sum(rises), growth, startsHz, lag };
};

/**
 * The sum of the bands' rises in amplitude, in each of the registers that these frequencies part. Unlike the novelty,
 * such a swell grows with a note's loudness. A register that the spectrum does not reach is left out.
 */
export function swellsOf({ graph, growth, startsHz }: Novelty, edgesHz: number[]): Float32Array {
  const edges = edgesHz.map((edgeHz) => startsHz.findIndex((hz) => hz >= edgeHz)).filter((band) => band > 0);
  const rows = [0, ...edges].map((first, register) => {
    const end = edges[register] ?? startsHz.length;
    return { first, weights: new Array<number>(end - first).fill(1) };
  });
  return graph.product(rows, amplitudeRises(graph, growth).rises);
}

/**
 * `onset.threshold` is in the decibels of `onsetStrength`, which measures from a band's recent mean. The novelty
 * measures from its recent peak. That leaves a large rise as it is, and little of a small one.
 */
function noveltyThreshold(threshold: number): number {
  return threshold ** 2 / (threshold + 2 / 3);
}

/** Adds the step that finds onsets. Its output turns 1 at each, and stays so until a reader clears it. */
export function detectOnsets({ graph, values }: Novelty, threshold: number): Int32Array {
  return graph.add<ClimbStep>({
    op: 'climb',
    novelty: values,
    latest: new Float32Array(ENTRY_FRAMES),
    threshold: noveltyThreshold(threshold),
    recentRatio: RECENT_RATIO,
    recentSmoothing: smoothingFor(RECENT_SECONDS, DETECTOR_HOP_SECONDS),
    busyNoiseRatio: BUSY_NOISE_RATIO,
    steadyNoiseRatio: STEADY_NOISE_RATIO,
    noiseSmoothing: smoothingFor(NOISE_SECONDS, DETECTOR_HOP_SECONDS),
    noiseStep: NOISE_STEP,
    countRetention: 1 - smoothingFor(BUSY_SECONDS, DETECTOR_HOP_SECONDS),
    attackFrames: ATTACK_SECONDS / DETECTOR_HOP_SECONDS,
    state: new Float64Array(6),
    output: new Int32Array(1),
  }).output;
}
