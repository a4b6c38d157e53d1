import { ALL, type Candidates, OCTAVE_COST, OF_WIDE_BAND } from './candidates.js';

/** The candidate that a frame's pitch would be. All is 0 if there is none. */
export interface Choice {
  hz: Float32Array;
  /** How well the wide band repeats at it. */
  confidence: Float32Array;
  details: Float64Array;
}

// The places in `Choice.details`.
/** log₂ of `hz`. */
export const OCTAVE = 0;
/** How well the low band repeats at it. */
export const LOW_CONFIDENCE = 1;
/** How well the wide band repeats at the candidate that suits it best. */
export const CLARITY = 2;

/**
 * Picks the candidate at which the best path through the recent frames ends: the forward pass of Viterbi's algorithm,
 * with fading scores. The less clear the sound, the more the low band and the recent register count.
 */
export interface TrackStep {
  op: 'track';
  candidates: Candidates;
  wideEnergy: Float32Array;
  windowSize: number;
  lowPower: Float32Array;
  /** Lags in a second. */
  lagRate: number;
  /** The share of a path's score, and of the register, that one frame gives; and that the register's weight loses. */
  pathLearning: number;
  registerLearning: number;
  registerFading: number;
  /** For each candidate of the frame before: log₂ of its frequency, and its path's score less the best. */
  paths: { count: Int32Array; octaves: Float64Array; scores: Float64Array };
  /** Work space: the same for this frame. */
  nextOctaves: Float64Array;
  nextScores: Float64Array;
  register: Float64Array;
  output: Choice;
}

// The places in `TrackStep.register`: the mean octave of the recent clear frames, and its weight from 0 to 1.
const CENTRE = 0;
const WEIGHT = 1;

// "Noise" below is the share of the wide band's power that does not repeat.

/** The low band's part in a candidate's evidence: at the least, for each unit of noise, and at the most. */
const LEAST_LOW_WEIGHT = 0.02;
const LOW_WEIGHT_PER_NOISE = 1.1;
const MOST_LOW_WEIGHT = 0.8;
/** A low band that is clear, and not too faint, gets this much more. It shows a fundamental under a strong harmonic. */
const CLEAR_LOW_WEIGHT = 0.1;
const CLEAR_LOW_CONFIDENCE = 0.85;
const FAINT_LOW_SHARE = 0.001;
/** The low band's peak is the less exact, so it gives way to a wide one beside it. */
const LOW_PEAK_COST = 0.015;

/** Noise lifts some multiple of the period by chance, so by this much noise the cost of an octave has doubled. */
const DOUBLING_NOISE = 0.05;
/** The cost of each octave from the register, for each unit of noise. */
const COST_ABOVE_REGISTER = 0.9;
const COST_BELOW_REGISTER = 1.5;
/** A frame with less evidence does not move the register. */
const REGISTER_EVIDENCE = 0.75;
/** What a path pays to leap an octave. It is small, so that a clean leap is followed in a frame or two. */
const LEAP_COST = 0.009;

export function track(step: TrackStep): void {
  const { paths, nextOctaves, nextScores, register, pathLearning } = step;
  const { periods, wide, low, counts } = step.candidates;
  const count = counts[ALL]!;
  const { hz, confidence, details } = step.output;
  register[WEIGHT] = register[WEIGHT]! < 1e-6 ? 0 : register[WEIGHT]! * (1 - step.registerFading);
  if (count === 0) {
    paths.count[0] = 0;
    hz[0] = 0;
    confidence[0] = 0;
    details.fill(0);
    return;
  }

  let clarity = 0;
  let lowClarity = 0;
  for (let place = 0; place < count; place++) {
    if (wide[place]! > clarity) clarity = wide[place]!;
    if (low[place]! > lowClarity) lowClarity = low[place]!;
  }
  const noise = 1 - clarity;
  const lowShare = (step.lowPower[0]! * step.windowSize) / step.wideEnergy[0]!;
  const lowClearness = Math.max(lowClarity - CLEAR_LOW_CONFIDENCE, 0) / (1 - CLEAR_LOW_CONFIDENCE);
  const clearWeight = (CLEAR_LOW_WEIGHT * lowClearness * lowShare) / (lowShare + FAINT_LOW_SHARE);
  const lowWeight = Math.min(LEAST_LOW_WEIGHT + LOW_WEIGHT_PER_NOISE * noise + clearWeight, MOST_LOW_WEIGHT);
  const octaveCost = OCTAVE_COST * (1 + Math.min(noise / DOUBLING_NOISE, 1));
  const registerPull = register[WEIGHT]! * noise;

  const { octaves: pathOctaves, scores: pathScores } = paths;
  const pathCount = paths.count[0]!;
  let best = 0;
  for (let place = 0; place < count; place++) {
    const octave = Math.LOG2E * Math.log(step.lagRate / periods[place]!);
    const evidence = wide[place]! + lowWeight * (low[place]! - wide[place]!);
    const distance = octave - register[CENTRE]!;
    const above = (distance + Math.abs(distance)) / 2;
    const registerCost = registerPull * (COST_ABOVE_REGISTER * above + COST_BELOW_REGISTER * (above - distance));
    const peakCost = place < counts[OF_WIDE_BAND]! ? 0 : LOW_PEAK_COST;
    const score = evidence + octaveCost * octave - registerCost - peakCost;

    let inherited = pathCount === 0 ? 0 : Number.NEGATIVE_INFINITY;
    for (let path = 0; path < pathCount; path++) {
      const continued = pathScores[path]! - LEAP_COST * Math.abs(octave - pathOctaves[path]!);
      if (continued > inherited) inherited = continued;
    }
    nextOctaves[place] = octave;
    nextScores[place] = pathLearning * score + inherited;
    if (nextScores[place]! > nextScores[best]!) best = place;
  }

  paths.count[0] = count;
  for (let place = 0; place < count; place++) {
    pathOctaves[place] = nextOctaves[place]!;
    pathScores[place] = (1 - pathLearning) * (nextScores[place]! - nextScores[best]!);
  }
  if (wide[best]! + lowWeight * (low[best]! - wide[best]!) > REGISTER_EVIDENCE) {
    register[WEIGHT]! += step.registerLearning * (1 - register[WEIGHT]!);
    register[CENTRE]! += (step.registerLearning * (nextOctaves[best]! - register[CENTRE]!)) / register[WEIGHT]!;
  }

  hz[0] = step.lagRate / periods[best]!;
  confidence[0] = wide[best]!;
  details[OCTAVE] = nextOctaves[best]!;
  details[LOW_CONFIDENCE] = low[best]!;
  details[CLARITY] = clarity;
}
