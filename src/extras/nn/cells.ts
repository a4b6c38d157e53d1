// The gates of recurrent layers, with the equations and the order of gates that PyTorch has.

/** What a layer carries from one frame to the next, as [batch, units]. Only an LSTM uses `memory`. */
export interface State {
  hidden: Float32Array;
  memory: Float32Array;
}

/** One frame of a cell. */
export interface CellPass {
  state: State;
  /** From the gradient in `state`, gives those in the cell's three arguments. */
  backward(gradient: State): { fromInput: Float32Array; fromHidden: Float32Array; previous: State };
}

/** Turns two weighted sums, of the input and of the last hidden state, into the next state. */
export interface Cell {
  gates: number;
  /** Both sums are [batch, gates, units]. */
  forward(fromInput: Float32Array, fromHidden: Float32Array, previous: State, units: number): CellPass;
}

export function emptyState(length: number): State {
  return { hidden: new Float32Array(length), memory: new Float32Array(length) };
}

const sigmoid = (x: number): number => 1 / (1 + Math.exp(-x));
/** Faster than Math.tanh, and as exact as a 32-bit state needs. */
const tanh = (x: number): number => 2 * sigmoid(2 * x) - 1;

/** Where the first gate of a state's value lies in a sum. Its other gates follow, `units` apart. */
function firstGateOf(at: number, units: number, gates: number): number {
  const unit = at % units;
  return (at - unit) * gates + unit;
}

/** The gated recurrent unit (Cho et al., 2014). Its gates are reset, update and candidate. */
export const gru: Cell = {
  gates: 3,
  forward(fromInput, fromHidden, previous, units) {
    const { length } = previous.hidden;
    const state = emptyState(length);
    const gates = new Float32Array(fromInput.length);
    for (let at = 0; at < length; at++) {
      const reset = firstGateOf(at, units, gru.gates);
      const update = reset + units;
      const candidate = update + units;
      gates[reset] = sigmoid(fromInput[reset]! + fromHidden[reset]!);
      gates[update] = sigmoid(fromInput[update]! + fromHidden[update]!);
      gates[candidate] = tanh(fromInput[candidate]! + gates[reset]! * fromHidden[candidate]!);
      state.hidden[at] = (1 - gates[update]!) * gates[candidate]! + gates[update]! * previous.hidden[at]!;
    }

    const backward: CellPass['backward'] = (gradient) => {
      const toInput = new Float32Array(gates.length);
      const toHidden = new Float32Array(gates.length);
      const toPrevious = emptyState(length);
      for (let at = 0; at < length; at++) {
        const reset = firstGateOf(at, units, gru.gates);
        const update = reset + units;
        const candidate = update + units;
        const slope = gradient.hidden[at]!;
        const kept = gates[update]!;
        toInput[candidate] = slope * (1 - kept) * (1 - gates[candidate]! ** 2);
        toInput[update] = slope * (previous.hidden[at]! - gates[candidate]!) * kept * (1 - kept);
        toHidden[candidate] = toInput[candidate]! * gates[reset]!;
        toInput[reset] = toHidden[candidate]! * fromHidden[candidate]! * (1 - gates[reset]!);
        toHidden[update] = toInput[update]!;
        toHidden[reset] = toInput[reset]!;
        toPrevious.hidden[at] = slope * kept;
      }
      return { fromInput: toInput, fromHidden: toHidden, previous: toPrevious };
    };
    return { state, backward };
  },
};

/** Long short-term memory, without peepholes. Its gates are input, forget, candidate and output. */
export const lstm: Cell = {
  gates: 4,
  forward(fromInput, fromHidden, previous, units) {
    const { length } = previous.hidden;
    const state = emptyState(length);
    const gates = new Float32Array(fromInput.length);
    const squashedMemory = new Float32Array(length);
    for (let at = 0; at < length; at++) {
      const input = firstGateOf(at, units, lstm.gates);
      const forget = input + units;
      const candidate = forget + units;
      const output = candidate + units;
      gates[input] = sigmoid(fromInput[input]! + fromHidden[input]!);
      gates[forget] = sigmoid(fromInput[forget]! + fromHidden[forget]!);
      gates[candidate] = tanh(fromInput[candidate]! + fromHidden[candidate]!);
      gates[output] = sigmoid(fromInput[output]! + fromHidden[output]!);
      state.memory[at] = gates[forget]! * previous.memory[at]! + gates[input]! * gates[candidate]!;
      squashedMemory[at] = tanh(state.memory[at]!);
      state.hidden[at] = gates[output]! * squashedMemory[at]!;
    }

    const backward: CellPass['backward'] = (gradient) => {
      const toSums = new Float32Array(gates.length);
      const toPrevious = emptyState(length);
      for (let at = 0; at < length; at++) {
        const input = firstGateOf(at, units, lstm.gates);
        const forget = input + units;
        const candidate = forget + units;
        const output = candidate + units;
        const squashedSlope = gradient.hidden[at]! * gates[output]!;
        const memorySlope = gradient.memory[at]! + squashedSlope * (1 - squashedMemory[at]! ** 2);
        toSums[input] = memorySlope * gates[candidate]! * gates[input]! * (1 - gates[input]!);
        toSums[forget] = memorySlope * previous.memory[at]! * gates[forget]! * (1 - gates[forget]!);
        toSums[candidate] = memorySlope * gates[input]! * (1 - gates[candidate]! ** 2);
        toSums[output] = squashedSlope * squashedMemory[at]! * (1 - gates[output]!);
        toPrevious.memory[at] = memorySlope * gates[forget]!;
      }
      return { fromInput: toSums, fromHidden: toSums, previous: toPrevious };
    };
    return { state, backward };
  },
};
