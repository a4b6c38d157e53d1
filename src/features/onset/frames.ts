// Onsets are found in frames of their own, so that they depend neither on the device's rate nor on the `stft` options.

import { addBranch } from '../../plan/branch.js';
import type { Graph, Stage } from '../../plan/graph.js';
import { scaledWindow } from '../../plan/window.js';
import { power } from '../spectrum/plan.js';
import type { ForgetStep } from './run/forget.js';
import type { GrowthStep } from './run/growth.js';

const RATE = 24000;
/** 43 ms, which tells apart the semitones from about G4 up. */
const FRAME_SIZE = 1024;
/** The levels of a bass note ripple with its period. At a longer hop, frames would miss the ripple's crests. */
const HOP_SIZE = 120;
export const DETECTOR_HOP_SECONDS: number = HOP_SIZE / RATE;
export const BIN_HZ: number = RATE / FRAME_SIZE;
/** The share of a sample rate up to which a resampler passes all. */
const USABLE_SHARE = 0.45;

/** The mean square of the white noise that counts as silence: −90 dB of full scale. */
export const SILENCE = 1e-9;

/** 1.2 s, which is longer than a slow beat. A bang is forgotten within two of these. */
const FRAMES_PER_SPAN = 240;

export interface Frames {
  /** The steps of this graph run every `DETECTOR_HOP_SECONDS`. */
  graph: Graph;
  /** The power in each bin, and what it is in silence. */
  spectrum: Float32Array;
  silence: number;
  /** The spectrum holds sound up to here. */
  topHz: number;
  /** Seconds from the end of that graph's newest possible frame to the main frame's time. */
  lag: number;
}

export const detectorFrames: Stage<Frames> = (main) => {
  const { graph, lag } = addBranch(main, { sampleRate: RATE, frameSize: FRAME_SIZE, hopSize: HOP_SIZE });
  const { inputRate, sampleRate } = main.config;
  return {
    graph,
    spectrum: graph.need(power).values,
    silence: scaledWindow(graph.config.stft).reduce((total, weight) => total + SILENCE * weight ** 2, 0),
    topHz: USABLE_SHARE * Math.min(RATE, inputRate, sampleRate),
    lag,
  };
};

/** The weight of a new value in a mean that forgets with this time constant. */
export function smoothingFor(seconds: number, hopSeconds: number): number {
  return 1 - Math.exp(-hopSeconds / seconds);
}

export function forgetBangs(
  graph: Graph,
  step: Pick<ForgetStep, 'input' | 'values' | 'ratio' | 'framesPerLook'>,
): void {
  const peaks = new Float32Array(step.input.length);
  graph.add<ForgetStep>({ op: 'forget', ...step, framesPerSpan: FRAMES_PER_SPAN, frame: new Int32Array(1), peaks });
}

/** Each band's amplitude, and by how much that exceeds the band's recent peak. */
export function amplitudeRises(graph: Graph, growth: GrowthStep): { amplitudes: Float32Array; rises: Float32Array } {
  const blank = (): Float32Array => new Float32Array(growth.powers.length);
  const amplitudes = graph.raise(growth.powers, 0.5);
  // 1 − 1 / √growth is the share of the amplitude that is new.
  const curve = { offset: 0, floor: 1, exponent: -0.5, gain: -1, bias: 1 };
  const shares = graph.add({ op: 'power', input: growth.output, output: blank(), ...curve }).output;
  const rises = graph.add({ op: 'affine', input: amplitudes, scale: shares, shift: blank(), output: blank() }).output;
  return { amplitudes, rises };
}
