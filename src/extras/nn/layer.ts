/** Values in row-major order. The first axis counts the examples of a batch, and the last their channels. */
export interface Tensor {
  data: Float32Array;
  shape: readonly number[];
}

/** Values that training moves, and the derivative of the loss in each, summed since the last step. */
export interface Parameter<Values = Float32Array> {
  values: Values;
  gradient: Values;
}

/** One run of a layer. It keeps what its own backward run needs, so several may be open at once. */
export interface Pass {
  output: Tensor;
  /** From the loss's gradient in the output, adds to the parameters' gradients and returns that in the input. */
  backward(outputGradient: Float32Array): Float32Array;
}

/** A differentiable function. It writes neither to its input nor to the gradient that it is handed. */
export interface Layer {
  parameters: Parameter[];
  forward(input: Tensor): Pass;
}

/** Gives the first value of one weight, for a unit with this many inputs. */
export type Initializer = (inputs: number) => number;

export const zeros: Initializer = () => 0;

/** Uniform, with the variance that keeps a signal's size through a ReLU (He et al., 2015). */
export function heUniform(random: () => number): Initializer {
  return (inputs) => (2 * random() - 1) * Math.sqrt(6 / inputs);
}

export function createParameter(length: number, firstValue: () => number = () => 0): Parameter {
  return { values: Float32Array.from({ length }, firstValue), gradient: new Float32Array(length) };
}

/** The same shape with another number of channels. */
export function withChannels(shape: readonly number[], channels: number): number[] {
  return [...shape.slice(0, -1), channels];
}

/** Each layer feeds the next. */
export function sequence(...layers: Layer[]): Layer {
  return {
    parameters: layers.flatMap((layer) => layer.parameters),
    forward(input) {
      const passes: Pass[] = [];
      let output = input;
      for (const layer of layers) {
        const pass = layer.forward(output);
        passes.push(pass);
        output = pass.output;
      }
      return {
        output,
        backward: (outputGradient) => passes.reduceRight((gradient, pass) => pass.backward(gradient), outputGradient),
      };
    },
  };
}
