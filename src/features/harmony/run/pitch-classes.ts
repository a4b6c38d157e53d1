import { SMOOTHER_FLOOR } from '../../../engine/limits.js';

export const PITCH_CLASSES = 12;

/** Finds the partials in a spectrum. */
export interface PartialsStep {
  op: 'partials';
  /** Scaled so that a sine's peak is its amplitude. */
  magnitudes: Float32Array;
  firstBin: number;
  endBin: number;
  /** A peak must rise above the mean of the bins this far to each side. They must all lie in the spectrum. */
  surroundings: number;
  binHz: number;
  /** The MIDI note, with a fraction, of bin 1. */
  noteOfFirstBin: number;
  /** With no peak of this amplitude there are no partials. */
  minAmplitude: number;
  output: Partials;
}

export interface Partials {
  count: Int32Array;
  /** In Hz, and as MIDI notes with fractions. */
  frequencies: Float32Array;
  notes: Float32Array;
  /** The roots of their amplitudes. */
  weights: Float32Array;
}

/**
 * Finds how the partials lie against the semitones. Each is a vector whose angle is its distance from a semitone, at
 * one turn for each. Those of music agree, however it is tuned, and those of noise, drums and speech cancel.
 */
export interface TuningStep {
  op: 'tuning';
  partials: Partials;
  /** The mean vector, as x and y, over a short time and over a long one; and each one's share of a new frame. */
  recent: Float64Array;
  recentShare: number;
  lasting: Float64Array;
  lastingShare: number;
  /** Semitones by which the music is sharp, from −½ to ½. */
  offset: Float32Array;
  /** Frames in a row that had partials, up to `SETTLING_FRAMES`. */
  soundFrames: Int32Array;
  /** 1 while the sound is made of notes. */
  isTonal: Int32Array;
}

/** The length of the recent mean vector at which sound starts and stops being tonal. Noise has 0.02, a band 0.3. */
const TONAL_FROM = 0.12;
const TONAL_UNTIL = 0.06;
/** A sound that has only just entered the window has blurred peaks, and hum cannot yet be told from a chord. */
const SETTLING_FRAMES = 4;

/** A partial that lies this many standard deviations over the centre no longer counts. */
const FURTHEST = 4;

/** Sums the partials into the pitch classes from C, as a vector of length 1. */
export interface FoldStep {
  op: 'fold';
  partials: Partials;
  offset: Float32Array;
  /** Partials count most at this MIDI note, and less and less by a bell curve of this standard deviation. */
  centreNote: number;
  spreadSemitones: number;
  /** Whether a partial counts by its amplitude, and not by the root of that. */
  favoursLoud: boolean;
  output: Float32Array;
}

export function partials(step: PartialsStep): void {
  const { magnitudes, firstBin, endBin, surroundings, binHz, noteOfFirstBin, minAmplitude } = step;
  const { frequencies, notes, weights } = step.output;
  let nearbySum = 0;
  for (let bin = 0; bin < firstBin + surroundings; bin++) nearbySum += magnitudes[bin]!;

  let count = 0;
  let strongest = 0;
  for (let bin = firstBin; bin < endBin; bin++) {
    nearbySum += magnitudes[bin + surroundings]!;
    const firstNearby = Math.max(0, bin - surroundings);
    const peak = magnitudes[bin]!;
    const excess = peak - nearbySum / (bin + surroundings + 1 - firstNearby);
    if (bin >= surroundings) nearbySum -= magnitudes[firstNearby]!;
    const below = magnitudes[bin - 1]!;
    const above = magnitudes[bin + 1]!;
    if (excess <= 0 || peak <= below || peak < above) continue;

    // The top of the parabola through the three bins.
    const exactBin = bin + (0.5 * (above - below)) / (2 * peak - below - above);
    frequencies[count] = exactBin * binHz;
    notes[count] = noteOfFirstBin + PITCH_CLASSES * Math.log2(exactBin);
    // The root keeps a loud melody from drowning the chord under it.
    weights[count] = Math.sqrt(excess);
    strongest = Math.max(strongest, peak);
    count++;
  }
  step.output.count[0] = strongest >= minAmplitude ? count : 0;
}

export function tuning(step: TuningStep): void {
  const { partials, recent, recentShare, lasting, lastingShare, offset, soundFrames, isTonal } = step;
  const { notes, weights } = partials;
  const count = partials.count[0]!;
  let x = 0;
  let y = 0;
  let total = 0;
  for (let index = 0; index < count; index++) {
    const angle = 2 * Math.PI * notes[index]!;
    x += weights[index]! * Math.cos(angle);
    y += weights[index]! * Math.sin(angle);
    total += weights[index]!;
  }
  // In silence the means fade towards the floor, and so never into denormals.
  const meanX = x / (total + SMOOTHER_FLOOR) + SMOOTHER_FLOOR;
  const meanY = y / (total + SMOOTHER_FLOOR) + SMOOTHER_FLOOR;
  recent[0]! += recentShare * (meanX - recent[0]!);
  recent[1]! += recentShare * (meanY - recent[1]!);
  lasting[0]! += lastingShare * (meanX - lasting[0]!);
  lasting[1]! += lastingShare * (meanY - lasting[1]!);

  offset[0] = Math.atan2(lasting[1]!, lasting[0]!) / (2 * Math.PI);
  const agreement = Math.sqrt(recent[0]! * recent[0]! + recent[1]! * recent[1]!);
  const needed = isTonal[0] ? TONAL_UNTIL : TONAL_FROM;
  soundFrames[0] = count > 0 ? Math.min(soundFrames[0]! + 1, SETTLING_FRAMES) : 0;
  isTonal[0] = soundFrames[0] === SETTLING_FRAMES && agreement >= needed ? 1 : 0;
}

export function fold({ partials, offset, centreNote, spreadSemitones, favoursLoud, output }: FoldStep): void {
  const { notes, weights } = partials;
  const count = partials.count[0]!;
  output.fill(0);
  for (let index = 0; index < count; index++) {
    const note = notes[index]! - offset[0]!;
    const nearest = (note + 0.5) | 0;
    const distance = (nearest - centreNote) / spreadSemitones;
    if (distance > FURTHEST) break;
    // 1 on a semitone, and 0 halfway between two.
    const inTune = 0.5 + 0.5 * Math.cos(2 * Math.PI * note);
    const weight = weights[index]! * (favoursLoud ? weights[index]! : 1);
    output[nearest % PITCH_CLASSES]! += weight * inTune * Math.exp(-0.5 * distance * distance);
  }

  let squares = 0;
  for (let at = 0; at < PITCH_CLASSES; at++) squares += output[at]! * output[at]!;
  const length = Math.sqrt(squares + SMOOTHER_FLOOR);
  for (let at = 0; at < PITCH_CLASSES; at++) output[at]! /= length;
}
