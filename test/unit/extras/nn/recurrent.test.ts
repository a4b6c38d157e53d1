import { describe, expect, test } from 'vitest';
import { multiplied, sideBySide } from '../../../../src/extras/nn/branches.js';
import { gru, lstm } from '../../../../src/extras/nn/cells.js';
import { dense } from '../../../../src/extras/nn/dense.js';
import { zeros } from '../../../../src/extras/nn/layer.js';
import { recurrent } from '../../../../src/extras/nn/recurrent.js';
import { expectLayerGradients, randomTensor } from './gradients.js';

describe('gradients equal finite differences', () => {
  test.each([
    ['GRU, forwards', recurrent(gru, 3, 2, 'forwards', zeros)],
    ['GRU, backwards', recurrent(gru, 3, 2, 'backwards', zeros)],
    ['LSTM, forwards', recurrent(lstm, 3, 2, 'forwards', zeros)],
    ['LSTM, backwards', recurrent(lstm, 3, 2, 'backwards', zeros)],
    ['sideBySide', sideBySide(dense(3, 2, zeros), dense(3, 2, zeros))],
    ['multiplied', multiplied(dense(3, 2, zeros), dense(3, 2, zeros))],
  ])('%s', (_name, layer) => expectLayerGradients(layer, randomTensor([2, 5, 3])));
});

const sigmoid = (x) => 1 / (1 + Math.exp(-x));

/** One unit of each cell as its equations have it. `a` and `b` are the gates' sums of the input and of the state. */
const EQUATIONS = {
  gru(a, b, { h }) {
    const [reset, update] = [sigmoid(a[0] + b[0]), sigmoid(a[1] + b[1])];
    return { h: (1 - update) * Math.tanh(a[2] + reset * b[2]) + update * h };
  },
  lstm(a, b, { c }) {
    const memory = sigmoid(a[1] + b[1]) * c + sigmoid(a[0] + b[0]) * Math.tanh(a[2] + b[2]);
    return { h: sigmoid(a[3] + b[3]) * Math.tanh(memory), c: memory };
  },
};

describe.each(Object.entries({ gru, lstm }))('%s follows its equations', (name, cell) => {
  test.each(['forwards', 'backwards'])('%s, with the examples of a batch kept apart', (direction) => {
    const layer = recurrent(cell, 1, 1, direction, zeros);
    const [inputWeights, inputBiases, stateWeights, stateBiases] = layer.parameters.map(({ values }, index) => {
      values.set(randomTensor([values.length], index + 2).data);
      return [...values];
    });
    const input = randomTensor([2, 3, 1]);
    const { data } = layer.forward(input).output;
    for (const places of [
      [0, 1, 2],
      [3, 4, 5],
    ]) {
      let state = { h: 0, c: 0 };
      for (const at of direction === 'forwards' ? places : places.reverse()) {
        const fromInput = inputWeights.map((weight, gate) => weight * input.data[at] + inputBiases[gate]);
        const fromState = stateWeights.map((weight, gate) => weight * state.h + stateBiases[gate]);
        state = EQUATIONS[name](fromInput, fromState, state);
        expect(data[at]).toBeCloseTo(state.h, 6);
      }
    }
  });
});
