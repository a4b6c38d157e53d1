import { expect } from 'vitest';
import type { Layer, Tensor } from '../../../../src/extras/nn/layer.js';
import type { Loss } from '../../../../src/extras/nn/losses.js';
import { seededRandom } from '../../../../src/random.js';

/** Values in ±1. */
export function randomValues(length: number, seed: number): Float32Array {
  const random = seededRandom(seed);
  return Float32Array.from({ length }, () => 2 * random() - 1);
}

export function randomTensor(shape: number[], seed = 1): Tensor {
  const length = shape.reduce((product, size) => product * size);
  return { data: randomValues(length, seed), shape };
}

/** Large enough to stand above the rounding of 32-bit floats, and small enough for the curvature not to show. */
const STEP = 2 ** -8;

/** Compares a gradient with central differences of `measure` in each of `values`. */
export function expectGradient(gradient: Float32Array, values: Float32Array, measure: () => number): void {
  const differences = Array.from(values, (value, at) => {
    values[at] = value + STEP;
    const above = measure();
    values[at] = value - STEP;
    const below = measure();
    values[at] = value;
    return (above - below) / (2 * STEP);
  });
  const size = Math.max(...differences.map(Math.abs));
  const error = Math.max(...differences.map((difference, at) => Math.abs(difference - gradient[at])));
  expect(gradient.length).toBe(values.length);
  expect(size).toBeGreaterThan(0);
  expect(error / size).toBeLessThan(2e-3);
}

export function expectLossGradient(values: Float32Array, loss: () => Loss): void {
  expectGradient(loss().gradient, values, () => loss().value);
}

/** Checks a layer's gradients in its input and all its parameters, under a random weighting of its outputs. */
export function expectLayerGradients(layer: Layer, input: Tensor): void {
  for (const [index, { values }] of layer.parameters.entries()) values.set(randomValues(values.length, 100 + index));
  const inputBefore = input.data.slice();
  const pass = layer.forward(input);
  const weighting = randomValues(pass.output.data.length, 99);
  const measure = () => layer.forward(input).output.data.reduce((sum, value, at) => sum + value * weighting[at], 0);

  const inputGradient = pass.backward(weighting);
  expect(input.data).toEqual(inputBefore);
  expect(weighting).toEqual(randomValues(weighting.length, 99));
  expectGradient(inputGradient, input.data, measure);

  // A second backward run adds to the first.
  pass.backward(weighting);
  for (const { values, gradient } of layer.parameters) {
    const once = gradient.map((slope) => slope / 2);
    expectGradient(once, values, measure);
  }
}
