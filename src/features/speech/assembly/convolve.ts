import { atLeast, bytes, FLOAT, Floats, mulAdd, splat, VECTOR } from '../../../engine/simd/assembly/vector';
import { CHANNEL_BLOCK, KERNEL_WIDTH } from './constants';

const POSITION_BLOCK = 4;

@unmanaged
export class ConvolveStep {
  frames: Floats;
  framesLength: i32;
  frameSize: i32;
  inputChannels: i32;
  dilation: i32;
  stride: i32;
  positions: i32;
  channels: i32;
  weights: Floats;
  biases: Floats;
  output: Floats;
}

export function convolve(step: ConvolveStep): void {
  let weights = step.weights;
  for (let channel = 0; channel < step.channels; channel += CHANNEL_BLOCK) {
    const blockWeights = weights;
    for (let position = 0; position < step.positions; position += POSITION_BLOCK) {
      weights = convolveBlock(step, position, channel, blockWeights);
    }
  }
  memory.copy(step.frames, step.frames + bytes(step.frameSize), bytes(step.framesLength - step.frameSize));
}

/**
 * Eight channels, a low and a high vector, at four positions. The sums stay in registers, and each value that is loaded
 * serves several of them. Returns the end of the weights that it has read.
 */
function convolveBlock(step: ConvolveStep, position: i32, channel: i32, weights: Floats): Floats {
  let low0 = v128.load(step.biases + bytes(channel));
  let high0 = v128.load(step.biases + bytes(channel), VECTOR);
  let low1 = low0;
  let high1 = high0;
  let low2 = low0;
  let high2 = high0;
  let low3 = low0;
  let high3 = high0;

  const inputStride = bytes(step.stride * step.inputChannels);
  const patchSize = bytes(KERNEL_WIDTH * step.inputChannels);
  const tapStride = bytes(step.dilation * step.frameSize);
  const end = step.frames + bytes(step.framesLength);
  for (let patch = step.frames + position * inputStride; patch < end; patch += tapStride) {
    let at = patch;
    do {
      const lowWeights = v128.load(weights);
      const highWeights = v128.load(weights, VECTOR);
      let value = v128.load32_splat(at);
      low0 = mulAdd(value, lowWeights, low0);
      high0 = mulAdd(value, highWeights, high0);
      value = v128.load32_splat(at + inputStride);
      low1 = mulAdd(value, lowWeights, low1);
      high1 = mulAdd(value, highWeights, high1);
      value = v128.load32_splat(at + 2 * inputStride);
      low2 = mulAdd(value, lowWeights, low2);
      high2 = mulAdd(value, highWeights, high2);
      value = v128.load32_splat(at + 3 * inputStride);
      low3 = mulAdd(value, lowWeights, low3);
      high3 = mulAdd(value, highWeights, high3);
      weights += 2 * VECTOR;
      at += FLOAT;
    } while (at < patch + patchSize);
  }

  const out = step.output + bytes(position * step.channels + channel);
  const outputStride = bytes(step.channels);
  storeRectified(out, low0, high0);
  storeRectified(out + outputStride, low1, high1);
  storeRectified(out + 2 * outputStride, low2, high2);
  storeRectified(out + 3 * outputStride, low3, high3);
  return weights;
}

function storeRectified(out: Floats, low: v128, high: v128): void {
  v128.store(out, atLeast(low, splat(0)));
  v128.store(out, atLeast(high, splat(0)), VECTOR);
}
