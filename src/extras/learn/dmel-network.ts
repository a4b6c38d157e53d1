// The classifier behind DMEL: any number of convolutional blocks, then one linear layer.
import { relu } from '../nn/activations.js';
import { convolution } from '../nn/convolution.js';
import { dense } from '../nn/dense.js';
import { heUniform, type Layer, sequence, zeros } from '../nn/layer.js';
import { averagePool, globalAveragePool } from '../nn/pooling.js';
import type { ConvolutionBlock, DmelModel } from './model.js';
import type { Random } from './random.js';
import { storeFloats } from './stored.js';

export interface NetworkShape {
  frames: number;
  /** Values in a frame. */
  width: number;
  /** Of each convolutional block. None gives the linear classifier. */
  channels: readonly number[];
  classes: number;
}

export type NetworkWeights = Pick<DmelModel, 'convolutions' | 'weights' | 'biases'>;

/** [batch, frames, width, 1] to [batch, frames · width]. */
const flatten: Layer = {
  parameters: [],
  forward: ({ data, shape: [batch] }) => ({
    output: { data, shape: [batch!, data.length / batch!] },
    backward: (outputGradient) => outputGradient,
  }),
};

/** From [batch, frames, width, 1] to the inputs of the linear layer. Each block sees half the last one's resolution. */
function createBody(convolutions: readonly Layer[]): Layer {
  if (convolutions.length === 0) return flatten;
  const last = convolutions.length - 1;
  return sequence(
    ...convolutions.flatMap((layer, at) => [layer, relu, at < last ? averagePool(2, 2) : globalAveragePool]),
  );
}

/** The layers before the linear one, from a stored model. */
export function restoreBody(blocks: readonly ConvolutionBlock[] = []): Layer {
  const convolutions = blocks.map(({ kernel, biases }, at) => {
    const inputs = blocks[at - 1]?.biases.length ?? 1;
    const layer = convolution(inputs, biases.length, zeros);
    const [kernelParameter, biasParameter] = layer.parameters;
    kernelParameter!.values.set(kernel);
    biasParameter!.values.set(biases);
    return layer;
  });
  return createBody(convolutions);
}

/** The most values that one example fills in any layer. */
export function largestActivation({ frames, width, channels }: NetworkShape): number {
  const sizes = channels.map((count, at) => Math.ceil(frames / 2 ** at) * Math.ceil(width / 2 ** at) * count);
  return Math.max(frames * width, ...sizes);
}

/** A network in training. */
export class DmelNetwork {
  readonly shape: NetworkShape;
  /** From [batch, frames, width, 1] to the scores, [batch, classes]. */
  readonly layers: Layer;
  readonly #convolutions: Layer[];
  readonly #linear: Layer;

  constructor(shape: NetworkShape, random: Random) {
    const { frames, width, channels, classes } = shape;
    this.shape = shape;
    this.#convolutions = channels.map((count, at) => convolution(channels[at - 1] ?? 1, count, heUniform(random)));
    // A linear classifier has one minimum, so it needs no random start.
    const initialize = channels.length > 0 ? heUniform(random) : zeros;
    this.#linear = dense(channels.at(-1) ?? frames * width, classes, initialize);
    this.layers = sequence(createBody(this.#convolutions), this.#linear);
  }

  /** Returns the function that brings the weights back to what they are now. */
  checkpoint(): () => void {
    const { parameters } = this.layers;
    const copies = parameters.map(({ values }) => values.slice());
    return () => {
      for (const [at, { values }] of parameters.entries()) values.set(copies[at]!);
    };
  }

  store(): NetworkWeights {
    const { classes } = this.shape;
    const [byInput, biases] = valuesOf(this.#linear);
    const rowOf = (label: number): number[] =>
      Array.from({ length: byInput.length / classes }, (_, input) => byInput[input * classes + label]!);
    const weights = biases.map((_, label) => rowOf(label));
    const convolutions = this.#convolutions.map(valuesOf).map(([kernel, biases]) => ({ kernel, biases }));
    return convolutions.length > 0 ? { convolutions, weights, biases } : { weights, biases };
  }
}

function valuesOf({ parameters: [weights, biases] }: Layer): [weights: number[], biases: number[]] {
  return [storeFloats(weights!.values), storeFloats(biases!.values)];
}
