import { addBiasGradient, repeatBiases } from './bias.js';
import { createParameter, type Initializer, type Layer, withChannels } from './layer.js';
import { addProduct, matrix, multiply, transposed } from './product.js';

/**
 * output = input · weights + biases, over the last axis: […, inputs] to […, outputs].
 * Its parameters are the weights, a row for each input, and the biases.
 */
export function dense(inputs: number, outputs: number, initialize: Initializer): Layer {
  const weights = createParameter(inputs * outputs, () => initialize(inputs));
  const biases = createParameter(outputs);
  const weightRows = matrix(weights.values, outputs);
  return {
    parameters: [weights, biases],
    forward(input) {
      const inputRows = matrix(input.data, inputs);
      const data = addProduct(repeatBiases(biases, inputRows.rows), inputRows, weightRows);
      return {
        output: { data, shape: withChannels(input.shape, outputs) },
        backward(outputGradient) {
          const gradientRows = matrix(outputGradient, outputs);
          addBiasGradient(biases, outputGradient);
          addProduct(weights.gradient, transposed(inputRows), gradientRows);
          return multiply(gradientRows, transposed(weightRows));
        },
      };
    },
  };
}
