/** The 24 triads, and after them the state of no chord. */
export const CHORD_STATES = 25;
export const NO_CHORD = 24;

/** A template that fits better by 0.1 is e^1.5, or 4.5 times, as likely. */
const SHARPNESS = 15;

/** The forward pass of a hidden Markov model, in which a chord either holds or gives way to any other. */
export interface ChordStep {
  op: 'chord';
  /** How well each template fits the pitch classes, from 0 to 1. */
  fits: Float32Array;
  /** The state that each template stands for. */
  states: Int32Array;
  isTonal: Int32Array;
  /** The probability that the chord changes between two frames. */
  changeRate: number;
  /** Working space: the best fit of each state. */
  bestFits: Float32Array;
  probabilities: Float32Array;
  chord: Float32Array;
  confidence: Float32Array;
}

export function chord(step: ChordStep): void {
  const { fits, states, changeRate, bestFits, probabilities } = step;
  bestFits.fill(0);
  for (let template = 0; template < fits.length; template++) {
    const state = states[template]!;
    bestFits[state] = Math.max(bestFits[state]!, fits[template]!);
  }

  let total = 0;
  let best = 0;
  for (let state = 0; state < CHORD_STATES; state++) {
    const prior = (1 - changeRate) * probabilities[state]! + changeRate / CHORD_STATES;
    probabilities[state] = prior * Math.exp(SHARPNESS * bestFits[state]!);
    total += probabilities[state]!;
    if (probabilities[state]! > probabilities[best]!) best = state;
  }
  for (let state = 0; state < CHORD_STATES; state++) probabilities[state]! /= total;

  const isChord = step.isTonal[0] === 1 && best !== NO_CHORD;
  const probability = probabilities[best]!;
  step.chord[0] = isChord ? best : -1;
  step.confidence[0] = isChord ? probability : 0;
}
