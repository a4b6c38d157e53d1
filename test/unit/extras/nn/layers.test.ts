import { describe, expect, test } from 'vitest';
import { relu, softmax } from '../../../../src/extras/nn/activations.js';
import { convolution } from '../../../../src/extras/nn/convolution.js';
import { dense } from '../../../../src/extras/nn/dense.js';
import { sequence, zeros } from '../../../../src/extras/nn/layer.js';
import { crossEntropy, meanSquaredError } from '../../../../src/extras/nn/losses.js';
import { adam, oneCycle, sgd } from '../../../../src/extras/nn/optimizers.js';
import { averagePool, globalAveragePool } from '../../../../src/extras/nn/pooling.js';
import { expectLayerGradients, expectLossGradient, randomTensor, randomValues } from './gradients.js';

const tensor = (shape, ...values) => ({ data: Float32Array.from(values), shape });

describe('gradients equal finite differences', () => {
  test.each([
    ['dense', dense(5, 9, zeros), [2, 3, 5]],
    ['convolution', convolution(2, 3, zeros), [2, 4, 5, 2]],
    ['convolution of one pixel', convolution(1, 2, zeros), [3, 1, 1, 1]],
    ['averagePool', averagePool(2, 2), [2, 5, 3, 2]],
    ['globalAveragePool', globalAveragePool, [2, 3, 4, 2]],
    ['relu', relu, [3, 7]],
    ['softmax', softmax, [3, 7]],
    ['sequence', sequence(convolution(1, 2, zeros), globalAveragePool, dense(2, 3, zeros), softmax), [2, 3, 3, 1]],
  ])('%s', (_name, layer, shape) => expectLayerGradients(layer, randomTensor(shape)));

  test('crossEntropy', () => {
    const scores = randomTensor([3, 4]);
    expectLossGradient(scores.data, () => crossEntropy(scores, [2, 0, 3]));
  });

  test('meanSquaredError', () => {
    const predicted = randomValues(6, 1);
    expectLossGradient(predicted, () => meanSquaredError(predicted, randomValues(6, 2)));
  });
});

describe('values', () => {
  test('dense', () => {
    const layer = dense(2, 3, zeros);
    layer.parameters[0].values.set([1, 2, 3, 4, 5, 6]);
    layer.parameters[1].values.set([10, 20, 30]);
    const { output } = layer.forward(tensor([3, 2], 1, 0, 0, 1, 1, -1));
    expect(output).toEqual(tensor([3, 3], 11, 22, 33, 14, 25, 36, 7, 17, 27));
  });

  test('convolution follows its definition, and no image leaks into the next', () => {
    const [images, height, width, inputs, outputs] = [2, 3, 4, 2, 3];
    const input = randomTensor([images, height, width, inputs]);
    const layer = convolution(inputs, outputs, zeros);
    const [kernel, biases] = layer.parameters.map(({ values }) => values);
    kernel.set(randomValues(kernel.length, 2));
    biases.set([1, 2, 3]);
    const { data, shape } = layer.forward(input).output;
    expect(shape).toEqual([images, height, width, outputs]);
    for (const [at, value] of data.entries()) {
      const pixel = Math.floor(at / outputs);
      let sum = biases[at % outputs];
      for (let tap = 0; tap < 9; tap++) {
        const [down, across] = [Math.floor(tap / 3) - 1, (tap % 3) - 1];
        const [y, x] = [(Math.floor(pixel / width) % height) + down, (pixel % width) + across];
        if (y < 0 || y >= height || x < 0 || x >= width) continue;
        for (let channel = 0; channel < inputs; channel++) {
          const weight = kernel[(tap * inputs + channel) * outputs + (at % outputs)];
          sum += weight * input.data[(pixel + down * width + across) * inputs + channel];
        }
      }
      expect(value).toBeCloseTo(sum, 5);
    }
  });

  test('pooling keeps an odd edge', () => {
    const image = tensor([1, 2, 3, 1], 1, 2, 3, 5, 8, 5);
    expect(averagePool(2, 2).forward(image).output).toEqual(tensor([1, 1, 2, 1], 4, 4));
    expect(globalAveragePool.forward(image).output.shape).toEqual([1, 1]);
    expect(globalAveragePool.forward(image).output.data[0]).toBeCloseTo(4, 5);
  });

  test('activations and losses, also on scores that would overflow', () => {
    expect(relu.forward(tensor([3], -2, 0, 3)).output).toEqual(tensor([3], 0, 0, 3));
    expect(softmax.forward(tensor([1, 3], 900, 900, 0)).output).toEqual(tensor([1, 3], 0.5, 0.5, 0));
    expect(crossEntropy(tensor([1, 3], 900, 900, 0), [2]).value).toBeCloseTo(900 + Math.LN2, 5);
    expect(meanSquaredError(Float32Array.of(1, 2), Float32Array.of(0, 5)).value).toBe(5);
  });
});

describe('optimizers', () => {
  const parameter = () => ({ values: Float64Array.of(1, 1), gradient: Float64Array.of(4, -0.5) });

  test('sgd steps by the gradient, and clears it', () => {
    const moved = parameter();
    sgd([moved])(0.5);
    expect(moved).toEqual({ values: Float64Array.of(-1, 1.25), gradient: Float64Array.of(0, 0) });
  });

  test("Adam's first step is the learning rate, and its second follows the two moments", () => {
    const moved = parameter();
    const step = adam([moved]);
    step(0.1);
    expect(moved.values[0]).toBeCloseTo(0.9, 7);
    expect(moved.values[1]).toBeCloseTo(1.1, 7);
    step(0.1);
    expect(moved.values[0]).toBeCloseTo(0.9 - (0.1 * (0.9 / 1.9)) / Math.sqrt(0.999 / 1.999), 7);
  });

  test('oneCycle rises to 1 and falls to 0, and never wastes a step', () => {
    expect(oneCycle(0, 1000)).toBeCloseTo(0.005, 6);
    expect(oneCycle(100, 1000)).toBeCloseTo(1, 4);
    expect(oneCycle(999, 1000)).toBeCloseTo(0, 4);
    expect(oneCycle(0, 1)).toBeGreaterThan(0.5);
  });
});
