/** The analysis that `key` and `chord` share: from the stream to the pitch classes that sound in it. */
import { addBranch } from '../../plan/branch.js';
import { spectrumStep } from '../../plan/fft.js';
import type { Graph, Stage } from '../../plan/graph.js';
import type { HarmonySettings } from './options.js';
import type { FaintNotesStep } from './run/faint-notes.js';
import type { HumStep } from './run/hum.js';
import { type FoldStep, type PartialsStep, PITCH_CLASSES, type TuningStep } from './run/pitch-classes.js';

/** Notes and their first harmonics lie under 4 kHz. */
const SAMPLE_RATE = 8000;
/** A quarter of a second parts neighbouring notes from about 130 Hz up, and is shorter than most chords. */
const FRAME_SIZE = 2048;
const HOP_SIZE = 400;
/** Twice the frame, so that a parabola finds a peak's frequency closely. */
const FFT_SIZE = 4096;
/** The window peaks late in the frame, so that a new chord shows sooner. */
const WINDOW_PEAK = 0.75 * FRAME_SIZE;

/** From a bass guitar's low E to where the resampler's pass band ends. */
const LOWEST_HZ = 40;
const HIGHEST_HZ = 3500;
/** Several times the width of a peak, and narrow against the spectrum of a drum. */
const SURROUNDINGS_HZ = 47;
/** Time constants: long enough for the peaks of noise to cancel; and for a singer's slides to cancel too. */
const TONALITY_SECONDS = 0.5;
const TUNING_SECONDS = 10;
const FAINT_NOTES_SECONDS = 6;

/** Chords lie around middle C, between the drums and the overtones. */
const MIDDLE = { centreNote: 60, spreadSemitones: 14, favoursLoud: false };
/** The bass plays one note at a time, which is the loudest of its register. */
const BASS = { centreNote: 36, spreadSemitones: 8, favoursLoud: true };

const MAINS_HZ = [50, 60];
const NOTE_OF_A4 = 69;

export const HOP_SECONDS: number = HOP_SIZE / SAMPLE_RATE;

export interface Heard {
  /** The steps of this graph run once for each new `pitchClasses`. */
  graph: Graph;
  pitchClasses: Float32Array;
  bassClasses: Float32Array;
  /** Whether the notes are plain enough to name a chord, and whether there are any. */
  isTonal: Int32Array;
  hasNotes: Int32Array;
  lag: number;
}

export const listen: Stage<Heard, HarmonySettings> = (main) => {
  const { graph, lag } = addBranch(main, {
    sampleRate: SAMPLE_RATE,
    frameSize: FRAME_SIZE,
    hopSize: HOP_SIZE,
    stft: { fftSize: FFT_SIZE },
  });
  const { minLevelDb = -70 } = main.config.harmony ?? {};
  const window = lateWindow();
  const power = graph.add(spectrumStep({ input: graph.samples, slides: true, size: FFT_SIZE, window })).output;

  const binHz = SAMPLE_RATE / FFT_SIZE;
  const endBin = Math.round(HIGHEST_HZ / binHz);
  const { output: partials } = graph.add<PartialsStep>({
    op: 'partials',
    magnitudes: graph.raise(power, 0.5),
    firstBin: Math.round(LOWEST_HZ / binHz),
    endBin,
    surroundings: Math.round(SURROUNDINGS_HZ / binHz),
    binHz,
    noteOfFirstBin: NOTE_OF_A4 + PITCH_CLASSES * Math.log2(binHz / main.config.tuningHz),
    minAmplitude: 10 ** (minLevelDb / 20),
    output: {
      count: new Int32Array(1),
      frequencies: new Float32Array(endBin),
      notes: new Float32Array(endBin),
      weights: new Float32Array(endBin),
    },
  });
  for (const mainsHz of MAINS_HZ) graph.add<HumStep>({ op: 'dropHum', partials, mainsHz });
  const { offset, isTonal } = graph.add<TuningStep>({
    op: 'tuning',
    partials,
    recent: new Float64Array(2),
    recentShare: 1 - Math.exp(-HOP_SECONDS / TONALITY_SECONDS),
    lasting: new Float64Array(2),
    lastingShare: 1 - Math.exp(-HOP_SECONDS / TUNING_SECONDS),
    offset: new Float32Array(1),
    soundFrames: new Int32Array(1),
    isTonal: new Int32Array(1),
  });
  const { output: hasNotes } = graph.add<FaintNotesStep>({
    op: 'faintNotes',
    partials,
    isTonal,
    mean: new Float64Array(2),
    share: 1 - Math.exp(-HOP_SECONDS / FAINT_NOTES_SECONDS),
    isFound: new Int32Array(1),
    output: new Int32Array(1),
  });
  const fold = (register: typeof MIDDLE): Float32Array =>
    graph.add<FoldStep>({ op: 'fold', partials, offset, ...register, output: new Float32Array(PITCH_CLASSES) }).output;

  const samplesAfterCentre = window.reduce((total, weight, at) => total + (weight / 2) * (FRAME_SIZE - at), 0);
  // A result stands until the next one, so on average it is half a hop old.
  return {
    graph,
    pitchClasses: fold(MIDDLE),
    bassClasses: fold(BASS),
    isTonal,
    hasNotes,
    lag: lag + samplesAfterCentre / SAMPLE_RATE + HOP_SECONDS / 2,
  };
};

/** The rising half of a long Hann window and the falling half of a short one. Its weights add up to 2. */
function lateWindow(): Float64Array {
  return new Float64Array(FRAME_SIZE).map((_, at) => {
    const height = at < WINDOW_PEAK ? at / WINDOW_PEAK : (FRAME_SIZE - at) / (FRAME_SIZE - WINDOW_PEAK);
    return (4 / FRAME_SIZE) * Math.sin((Math.PI / 2) * height) ** 2;
  });
}
