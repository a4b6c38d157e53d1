import type { Settings } from '../config/resolve.js';
import { BLOCK_SIZE } from '../engine/limits.js';
import type { FramingPlan, Plan } from '../engine/plan.js';
import { planResampler } from './resampler.js';

/** The part of a plan that turns blocks of input into frames of samples. */
export type Intake = Pick<Plan, 'inputRate' | 'sampleRate' | 'admit' | 'resampler' | 'emphasis' | 'framing'>;

export function planIntake(settings: Settings): Intake {
  const { inputRate, sampleRate, input } = settings;
  const framing = planFraming(settings);
  const { samples } = framing;
  const resampler = sampleRate === inputRate ? undefined : planResampler(settings, BLOCK_SIZE, framing);
  return {
    inputRate,
    sampleRate,
    admit: { op: 'admit', samples: resampler?.step.input ?? samples, scale: input.scale, badCount: new Int32Array(1) },
    resampler,
    emphasis: input.preEmphasis
      ? [{ op: 'emphasize', samples, coefficient: input.preEmphasis, previous: new Float32Array(1) }]
      : [],
    framing,
  };
}

/** Samples from a frame's start to the centre of its window, which is the frame's time. */
export function frameCentre({ stft }: Settings): number {
  return stft.windowStart + stft.windowSize / 2;
}

/** Seconds from a frame's time to its end. */
export function secondsPastCentre(settings: Settings): number {
  return (settings.stft.frameSize - frameCentre(settings)) / settings.sampleRate;
}

function planFraming({ stft, padding, sampleRate, inputRate }: Settings): FramingPlan {
  const { frameSize, fftSize, hopSize } = stft;
  // Often enough to stay in the first-level cache; seldom enough that moving the live samples costs little.
  const slack = Math.max(2048, 2 * frameSize);
  const padded = 2 * Math.abs(padding.before) + Math.abs(padding.after) + padding.silence;
  // A frame may wait for the end of its hop: see `Graph.plainSamples`.
  const held = Math.max(frameSize, hopSize + padding.silence) + padded;
  const block = Math.ceil(BLOCK_SIZE * Math.max(1, sampleRate / inputRate));
  // The SIMD FFT reads a full `fftSize`, under zero weights where the frame is shorter.
  const samples = new Float32Array(slack + held + block + fftSize);
  const reach = frameSize + Math.max(0, -padding.after);
  return { ...padding, frameSize, hopSize, reach, slack, samples, plain: undefined };
}
