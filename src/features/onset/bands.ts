// Finds the hits in each of a few bands. It works on amplitudes, in which a kick stands far above a bass note's start.

import type { Graph } from '../../plan/graph.js';
import type { Row } from '../../plan/matrix.js';
import { evenWeights, type Regions, regionsOf } from './band-parts.js';
import { DEFAULT_THRESHOLD, detectOnsets, type Novelty, novelty } from './detector.js';
import {
  amplitudeRises,
  DETECTOR_HOP_SECONDS,
  detectorFrames,
  type Frames,
  forgetBangs,
  smoothingFor,
} from './frames.js';
import type { OnsetBand } from './options.js';
import type { GrowthStep } from './run/growth.js';
import type { ContextStep, HitsStep, PeakStep, StrengthStep } from './run/hits.js';
import { EARLY_ROWS } from './run/limits.js';

const DEFAULT_STRENGTH = 0.45;
/** The time constant with which a band forgets its levels and its strongest hit. */
const MEMORY_SECONDS = 2;
/** What it remembers is at most this many times the peak of the last second or two. */
const LARGEST_MEMORY_RATIO = 1.5;

/** A part is compared with its peak from 15 to 70 ms ago, which spans the beating of bass notes. */
const NEWEST_COMPARED = 3;
const OLDEST_COMPARED = 14;
/** What is 60 dB under the loudest part is the window's leakage. */
const LOUDEST_SHARE = 1e-6;

/** The shares of the rises around a band that may spill into it. Spectra slope down, so they differ. */
const SPILL_SHARES = { below: 0.15, above: 0.2, beyond: 0.2 };
const SPILL_SECONDS = 0.02;
/** A rise that is 30 dB under the recent hits above its band is only the noise under them. */
const MASK_SHARE = 0.03;

/** A hit may follow the onset of the whole spectrum by this much. Two onsets within a slow bar make sound busy. */
const ONSET_SECONDS = 0.08;
const BUSY_SECONDS = 3;

/** A kick, a snare and a hi-hat. The last comes down at a low rate, and must be heard beside the snare's rattle. */
function drumBands(topHz: number): OnsetBand[] {
  return [
    { minHz: 20, maxHz: 120 },
    { minHz: 150, maxHz: 3000 },
    { minHz: Math.min(7000, 0.7 * topHz), maxHz: 10800, minStrength: 0.05 },
  ];
}

/** The order of a band's regions in the line of all parts. */
const REGION_NAMES = ['own', 'below', 'above', 'beyond'] as const;
const partsIn = (regions: Regions): Row[] => REGION_NAMES.flatMap((name) => regions[name]);

function addGrowth({ graph, spectrum, silence }: Frames, parts: Row[]): GrowthStep {
  // The SIMD loop takes four at a time.
  const count = 4 * Math.ceil(parts.length / 4);
  const rows = Array.from({ length: count }, (_, part) => parts[part] ?? { first: 0, weights: [0] });
  return graph.add<GrowthStep>({
    op: 'growth',
    powers: graph.product(rows, spectrum),
    past: new Float32Array((EARLY_ROWS + OLDEST_COMPARED) * count),
    comparedRows: OLDEST_COMPARED - NEWEST_COMPARED + 1,
    neighbourShare: 0,
    held: new Float32Array(count),
    heldShare: 0,
    heldRetention: 0,
    silence,
    loudestShare: LOUDEST_SHARE,
    means: new Float32Array(count),
    meanShare: 0,
    smoothing: 0,
    output: new Float32Array(count),
  });
}

function addPeak(graph: Graph, input: Float32Array, seconds: number): Float32Array {
  const retention = 1 - smoothingFor(seconds, DETECTOR_HOP_SECONDS);
  return graph.add<PeakStep>({ op: 'fadingPeak', input, retention, output: new Float32Array(input.length) }).output;
}

function addLastingPeak(graph: Graph, input: Float32Array): Float32Array {
  const values = addPeak(graph, input, MEMORY_SECONDS);
  forgetBangs(graph, { input, values, ratio: LARGEST_MEMORY_RATIO, framesPerLook: 2 });
  return values;
}

function addContext(source: Novelty): ContextStep {
  const framesOfBusy = Math.round(BUSY_SECONDS / DETECTOR_HOP_SECONDS);
  return source.graph.add<ContextStep>({
    op: 'onsetContext',
    found: detectOnsets(source, DEFAULT_THRESHOLD),
    framesOfOnset: Math.round(ONSET_SECONDS / DETECTOR_HOP_SECONDS),
    framesOfBusy,
    ages: Int32Array.of(framesOfBusy, framesOfBusy),
    isAtOnset: new Int32Array(1),
    isBusy: new Int32Array(1),
  });
}

/** Adds the steps that find hits. Each band's output turns 1 at a hit, and stays so until a reader clears it. */
export function detectHits(main: Graph, given: readonly OnsetBand[] | undefined): Int32Array {
  const frames = main.need(detectorFrames);
  const { graph, topHz } = frames;
  const bands = given ?? drumBands(topHz);
  const regions = bands.map((band, index) => regionsOf(band, `bandOnsets.bands[${index}]`, topHz));
  const starts = Int32Array.from(regions, (_, band) => regions.slice(0, band).flatMap(partsIn).length);
  const { amplitudes, rises } = amplitudeRises(graph, addGrowth(frames, regions.flatMap(partsIn)));

  /** For each band, the sum of its regions' means, each times its share. */
  const sumRegions = (parts: Float32Array, shares: Partial<Record<keyof Regions, number>>): Float32Array => {
    const rows = regions.map((ofBand, band) => ({
      first: starts[band]!,
      weights: REGION_NAMES.flatMap((name) => evenWeights(ofBand[name].length, shares[name] ?? 0)),
    }));
    return graph.product(rows, parts);
  };

  const { levels, output: strengths } = graph.add<StrengthStep>({
    op: 'hitStrength',
    amplitudes,
    rises,
    levels: new Float32Array(rises.length),
    smoothing: smoothingFor(MEMORY_SECONDS, DETECTOR_HOP_SECONDS),
    starts,
    ends: starts.map((start, band) => start + regions[band]!.own.length),
    output: new Float32Array(bands.length),
  });
  forgetBangs(graph, { input: amplitudes, values: levels, ratio: 1, framesPerLook: 6 });

  const { isAtOnset, isBusy } = addContext(main.need(novelty));
  return graph.add<HitsStep>({
    op: 'hits',
    amplitudes: sumRegions(amplitudes, { own: 1 }),
    rises: sumRegions(rises, { own: 1 }),
    spills: addPeak(graph, sumRegions(rises, SPILL_SHARES), SPILL_SECONDS),
    masks: addLastingPeak(graph, sumRegions(rises, { beyond: MASK_SHARE })),
    strengths,
    strengthPeaks: addLastingPeak(graph, strengths),
    minStrengths: Float32Array.from(bands, ({ minStrength = DEFAULT_STRENGTH }) => minStrength),
    isAtOnset,
    isBusy,
    previousRises: new Float32Array(bands.length),
    stages: new Int32Array(bands.length),
    output: new Int32Array(bands.length),
  }).output;
}
