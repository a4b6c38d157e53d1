import type { Field } from '../../../engine/simd/fields.js';
import { CHANNEL_BLOCK, KERNEL_WIDTH } from '../assembly/constants.js';

/** A causal convolution over frames and positions, then max(0, x). Afterwards the frames move on by one. */
export interface ConvolveStep {
  op: 'convolve';
  /** The recent input, oldest first. A frame goes by position, then by channel, with a position of zeros at each end. */
  frames: Float32Array;
  frameSize: number;
  inputChannels: number;
  /** Frames from one tap to the next. */
  dilation: number;
  /** Positions of the input for each of the output. */
  stride: number;
  /** Of the output: a multiple of four. */
  positions: number;
  /** By block of output channels, then by tap, then by input value, then by the channel in the block. */
  weights: Float32Array;
  /** One for each output channel: a multiple of `CHANNEL_BLOCK`. */
  biases: Float32Array;
  /** By position, then by channel. */
  output: Float32Array;
}

export function convolve(step: ConvolveStep): void {
  const { frames, frameSize, inputChannels, dilation, stride, positions, weights, biases, output } = step;
  const channels = biases.length;
  const patchSize = KERNEL_WIDTH * inputChannels;
  const weightsPerChannel = weights.length / channels;
  for (let position = 0; position < positions; position++) {
    for (let channel = 0; channel < channels; channel++) {
      const lane = channel % CHANNEL_BLOCK;
      let weightAt = (channel - lane) * weightsPerChannel + lane;
      let sum = biases[channel]!;
      for (let patch = position * stride * inputChannels; patch < frames.length; patch += dilation * frameSize) {
        for (let at = patch; at < patch + patchSize; at++, weightAt += CHANNEL_BLOCK) {
          sum += frames[at]! * weights[weightAt]!;
        }
      }
      output[position * channels + channel] = Math.max(0, sum);
    }
  }
  frames.copyWithin(0, frameSize);
}

/** The step as the class in `assembly/convolve.ts` lays it out. */
export function convolveFields(step: ConvolveStep): Field[] {
  const { frames, frameSize, inputChannels, dilation, stride, positions, weights, biases, output } = step;
  const inputFields = [frames, frames.length, frameSize, inputChannels, dilation, stride];
  return [...inputFields, positions, biases.length, weights, biases, output];
}
