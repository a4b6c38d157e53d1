import { HELD } from './cues.js';
import { type Choice, OCTAVE } from './track.js';

/** Decides whether the chosen period is a pitch: by the user's least confidence, or else by the network. */
export interface VoicingStep {
  op: 'voicing';
  choice: Choice;
  /** 1 if it is a new note, which stood out clearly once the one before was cancelled. */
  isNew: Int32Array;
  cues: Float32Array;
  /** The network's hidden layer before its rectifiers; and its output's weights, with the bias last. */
  hidden: Float32Array;
  outputWeights: Float32Array;
  hasMinConfidence: boolean;
  minConfidence: number;
  /** What is left of hum, or rings in its filter, is no note. 0 for no mains. */
  mainsHz: number;
  mainsTolerance: number;
  /** log₂ of the frequency of A4. */
  tuningOctave: number;
  pitch: Float32Array;
  note: Float32Array;
}

/** A tone that has held as clearly as this is a pitch, however unlike all that the network has heard. */
const SURELY_HELD = 0.7;

export function voicing(step: VoicingStep): void {
  const { choice, mainsHz, pitch, note } = step;
  const hz = choice.hz[0]!;
  const isHum = Math.abs(hz - mainsHz) <= step.mainsTolerance * mainsHz;
  const isSure = step.hasMinConfidence ? choice.confidence[0]! >= step.minConfidence : soundsPitched(step);
  const isPitch = hz > 0 && isSure && !isHum;
  pitch[0] = isPitch ? hz : 0;
  note[0] = isPitch ? 69 + 12 * (choice.details[OCTAVE]! - step.tuningOctave) : 0;
}

function soundsPitched({ isNew, cues, hidden, outputWeights }: VoicingStep): boolean {
  if (isNew[0] || cues[HELD]! >= SURELY_HELD) return true;
  let logOdds = outputWeights[hidden.length]!;
  for (let unit = 0; unit < hidden.length; unit++) logOdds += outputWeights[unit]! * Math.max(hidden[unit]!, 0);
  return logOdds > 0;
}
