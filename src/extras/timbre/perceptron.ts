import { relu } from '../nn/activations.js';
import { dense } from '../nn/dense.js';
import { heUniform, type Layer, sequence, zeros } from '../nn/layer.js';

/** Hidden layers with a ReLU each, then a linear one that starts at zero. Without `random`, they all do. */
export function perceptron(inputs: number, units: readonly number[], outputs: number, random?: () => number): Layer {
  const initialize = random ? heUniform(random) : zeros;
  const hidden = units.flatMap((width, index) => [dense(units[index - 1] ?? inputs, width, initialize), relu]);
  return sequence(...hidden, dense(units.at(-1)!, outputs, zeros));
}
