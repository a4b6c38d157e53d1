import { type Cell, emptyState } from './cells.js';
import { dense } from './dense.js';
import { type Initializer, type Layer, sequence } from './layer.js';
import { addTo, putColumns, takeColumns } from './rows.js';

/** The order in which a layer reads the frames. */
export type Direction = 'forwards' | 'backwards';

/** Runs a cell over the frames, from a state of zeros: [batch, frames, gates × units] to [batch, frames, units]. */
function scan(cell: Cell, units: number, direction: Direction, initialize: Initializer): Layer {
  const sumWidth = cell.gates * units;
  const feedback = dense(units, sumWidth, initialize);
  return {
    parameters: feedback.parameters,
    forward(input) {
      const [batch, frames] = input.shape as [number, number];
      const data = new Float32Array(batch * frames * units);
      let state = emptyState(batch * units);
      const steps = Array.from({ length: frames }, (_, step) => {
        const frame = direction === 'forwards' ? step : frames - 1 - step;
        const fromInput = takeColumns(input.data, frames * sumWidth, frame * sumWidth, sumWidth);
        const feedbackPass = feedback.forward({ data: state.hidden, shape: [batch, units] });
        const cellPass = cell.forward(fromInput, feedbackPass.output.data, state, units);
        state = cellPass.state;
        putColumns(data, frames * units, frame * units, state.hidden);
        return { frame, feedbackPass, cellPass };
      });
      return {
        output: { data, shape: [batch, frames, units] },
        backward(outputGradient) {
          const inputGradient = new Float32Array(input.data.length);
          let stateGradient = emptyState(batch * units);
          for (const { frame, feedbackPass, cellPass } of [...steps].reverse()) {
            addTo(stateGradient.hidden, takeColumns(outputGradient, frames * units, frame * units, units));
            const { fromInput, fromHidden, previous } = cellPass.backward(stateGradient);
            putColumns(inputGradient, frames * sumWidth, frame * sumWidth, fromInput);
            addTo(previous.hidden, feedbackPass.backward(fromHidden));
            stateGradient = previous;
          }
          return inputGradient;
        },
      };
    },
  };
}

/**
 * A GRU or LSTM layer in one direction: [batch, frames, inputs] to [batch, frames, units].
 * Its parameters are the weights and biases of the input, then those of the hidden state.
 */
export function recurrent(
  cell: Cell,
  inputs: number,
  units: number,
  direction: Direction,
  initialize: Initializer,
): Layer {
  // The input's share of the gates does not wait for the state, so one product gives it for all frames.
  return sequence(dense(inputs, cell.gates * units, initialize), scan(cell, units, direction, initialize));
}
