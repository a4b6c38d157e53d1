import { SMOOTHER_FLOOR } from '../../../engine/limits.js';
import { type Choice, CLARITY, LOW_CONFIDENCE, OCTAVE } from './track.js';

/**
 * The inputs of the network that decides whether a frame has a pitch. None depends on the volume, and each lies within
 * a few units of 0. Whoever changes one must train the network anew: `npm run research -- train-voicing`.
 */
export interface CuesStep {
  op: 'voicingCues';
  choice: Choice;
  wideEnergy: Float32Array;
  windowSize: number;
  lowPower: Float32Array;
  hopSeconds: number;
  /** The change from one frame to the next that is no longer a held note, and no longer the glide of a voice. */
  heldOctaves: number;
  glidingOctaves: number;
  /** The share that one frame has in each running mean. */
  wideLearning: number;
  lowLearning: number;
  levelLearning: number;
  memory: Float64Array;
  output: Float32Array;
}

// The places in `CuesStep.output`.
/** Always 1, for the biases. */
const ONE = 0;
/** How well each band repeats at the pitch, and the wide one at its best. */
const WIDE = 1;
const LOW = 2;
const BEST = 3;
/** Octaves above `MIDDLE_OCTAVE`. */
const HEIGHT = 4;
/** 1 if the pitch is that of the frame before, and 0 if it has leapt. */
const CONTINUITY = 5;
/** Running means of WIDE for as long as the pitch has held, and of LOW for as long as it has glided. */
export const HELD = 6;
const GLIDED = 7;
/** Levels, in bels. The low band over the whole sound, over a moment ago, and over its recent least. */
const LOW_SHARE = 8;
const LOW_RISE = 9;
const OVER_FLOOR = 10;
/** The low band over its peak in this syllable; and each band over its peak in the periodic sound of the last seconds. */
const OVER_SYLLABLE = 11;
const OVER_LOW_VOICE = 12;
const OVER_WIDE_VOICE = 13;
export const CUE_COUNT = 14;

// The places in `CuesStep.memory`. All but the first are levels.
const LAST_OCTAVE = 0;
const MEAN = 1;
const FLOOR = 2;
const SYLLABLE_PEAK = 3;
const LOW_VOICE_PEAK = 4;
const WIDE_VOICE_PEAK = 5;

/** 256 Hz. */
const MIDDLE_OCTAVE = 8;
const SILENT_BELS = -30;
/** Levels further apart than these tell no more, so a stray peak or a digital silence is soon forgotten. */
const WIDEST_BELS = 4;
const WIDEST_FLOOR_BELS = 2.5;
const WIDEST_RISE_BELS = 1.5;
const FLOOR_BELS_PER_SECOND = 1;
const SYLLABLE_BELS_PER_SECOND = 3;
const VOICE_BELS_PER_SECOND = 0.3;
/** A click or a hiss repeats less well than this, and so does not count as the level of the voice. */
const VOICE_CONFIDENCE = 0.6;

/** As after a long silence. */
export function startingMemory(): Float64Array {
  return new Float64Array(WIDE_VOICE_PEAK + 1).fill(SILENT_BELS, MEAN);
}

export function voicingCues(step: CuesStep): void {
  step.output[ONE] = 1;
  describePitch(step);
  describeLevels(step);
}

function describePitch(step: CuesStep): void {
  const { memory, output: cues } = step;
  const { confidence, details } = step.choice;
  const change = details[OCTAVE]! - memory[LAST_OCTAVE]!;
  memory[LAST_OCTAVE] = details[OCTAVE]!;
  const hasCandidate = step.choice.hz[0]! > 0;
  const holding = hasCandidate ? Math.max(1 - (change * change) / (step.heldOctaves * step.heldOctaves), 0) : 0;
  const gliding = hasCandidate ? Math.max(1 - (change * change) / (step.glidingOctaves * step.glidingOctaves), 0) : 0;

  cues[WIDE] = confidence[0]!;
  cues[LOW] = details[LOW_CONFIDENCE]!;
  cues[BEST] = details[CLARITY]!;
  cues[HEIGHT] = details[OCTAVE]! - MIDDLE_OCTAVE;
  cues[CONTINUITY] = gliding;
  cues[HELD] = holding * (cues[HELD]! + step.wideLearning * (cues[WIDE]! - cues[HELD]!));
  cues[GLIDED] = gliding * (cues[GLIDED]! + step.lowLearning * (cues[LOW]! - cues[GLIDED]!));
}

function describeLevels(step: CuesStep): void {
  const { hopSeconds, memory, output: cues } = step;
  const low = Math.LOG10E * Math.log(step.lowPower[0]! + SMOOTHER_FLOOR);
  const wide = Math.LOG10E * Math.log(step.wideEnergy[0]! / step.windowSize + SMOOTHER_FLOOR);
  cues[LOW_SHARE] = Math.min(Math.max(low - wide, -WIDEST_BELS), 1);

  const rise = Math.min(Math.max(low - memory[MEAN]!, -WIDEST_RISE_BELS), WIDEST_RISE_BELS);
  memory[MEAN] = low - (1 - step.levelLearning) * rise;
  cues[LOW_RISE] = rise;

  const floor = memory[FLOOR]! + FLOOR_BELS_PER_SECOND * hopSeconds;
  memory[FLOOR] = Math.min(Math.max(floor, low - WIDEST_FLOOR_BELS), low);
  cues[OVER_FLOOR] = low - memory[FLOOR]!;

  const syllablePeak = memory[SYLLABLE_PEAK]! - SYLLABLE_BELS_PER_SECOND * hopSeconds;
  memory[SYLLABLE_PEAK] = Math.min(Math.max(syllablePeak, low), low + WIDEST_BELS);
  cues[OVER_SYLLABLE] = low - memory[SYLLABLE_PEAK]!;

  memory[LOW_VOICE_PEAK]! -= VOICE_BELS_PER_SECOND * hopSeconds;
  memory[WIDE_VOICE_PEAK]! -= VOICE_BELS_PER_SECOND * hopSeconds;
  if (cues[WIDE]! > VOICE_CONFIDENCE) {
    memory[LOW_VOICE_PEAK] = Math.min(Math.max(memory[LOW_VOICE_PEAK]!, low), low + WIDEST_BELS);
    memory[WIDE_VOICE_PEAK] = Math.min(Math.max(memory[WIDE_VOICE_PEAK]!, wide), wide + WIDEST_BELS);
  }
  cues[OVER_LOW_VOICE] = Math.min(Math.max(low - memory[LOW_VOICE_PEAK]!, -WIDEST_BELS), 0);
  cues[OVER_WIDE_VOICE] = Math.min(Math.max(wide - memory[WIDE_VOICE_PEAK]!, -WIDEST_BELS), 0);
}
