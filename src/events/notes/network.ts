import { rowsOf, type StoredLayer } from './stored.js';
import { storedLayers } from './weights.js';

/** What the network believes of the latest note. research/notes/fit.py defines its outputs. */
export interface Belief {
  /** For each of `AGES`, the probability that the note is so old. What is left is that of an older note. */
  ages: number[];
  /** The probability that it has not ended. */
  sounding: number;
  /** Semitones from the moment's pitch up to the note's octave or harmonic. NaN if the pitch is not of this note. */
  slip: number;
  /** Semitones from there to where a scoop or a vibrato will settle. */
  offset: number;
  /** The probability that both together give the note within 40 cents. */
  sureness: number;
}

/** In seconds. A frame holds sound from after its time, so a note may show just before it starts. */
export const AGES = [
  -0.01, 0, 0.01, 0.02, 0.03, 0.04, 0.05, 0.06, 0.07, 0.08, 0.09, 0.1, 0.11, 0.12, 0.13, 0.14, 0.15, 0.16, 0.17, 0.18,
];
const SLIPS = [0, 12, 19.02, 24, -12, Number.NaN];

/** Each unit of the LSTM has four gates. */
const UNITS = storedLayers.gates.biases.length / 4;

type Layer = (inputs: readonly number[]) => number[];

/** A dense layer, an LSTM and an output layer. */
export class NoteNetwork {
  readonly #dense = toLayer(storedLayers.dense);
  readonly #gates = toLayer(storedLayers.gates);
  readonly #output = toLayer(storedLayers.output);
  readonly #cells = new Array<number>(UNITS).fill(0);
  /** The LSTM's last output. */
  readonly #recalled = new Array<number>(UNITS).fill(0);

  take(cues: readonly number[]): Belief {
    this.#remember(this.#dense(cues).map((value) => Math.max(value, 0)));
    const outputs = this.#output(this.#recalled);
    const ages = softmax(outputs.splice(0, AGES.length + 1)).slice(0, -1);
    const sounding = sigmoid(outputs.shift()!);
    const slips = outputs.splice(0, SLIPS.length);
    const slip = SLIPS[slips.indexOf(Math.max(...slips))]!;
    return { ages, sounding, slip, offset: outputs[0]!, sureness: sigmoid(outputs[1]!) };
  }

  #remember(inputs: readonly number[]): void {
    const gates = this.#gates(inputs.concat(this.#recalled));
    for (let unit = 0; unit < UNITS; unit++) {
      const admitted = sigmoid(gates[unit]!);
      const kept = sigmoid(gates[UNITS + unit]!);
      const proposed = Math.tanh(gates[2 * UNITS + unit]!);
      const shown = sigmoid(gates[3 * UNITS + unit]!);
      this.#cells[unit] = kept * this.#cells[unit]! + admitted * proposed;
      this.#recalled[unit] = shown * Math.tanh(this.#cells[unit]!);
    }
  }
}

function toLayer(stored: StoredLayer): Layer {
  const rows = rowsOf(stored);
  return (inputs) =>
    rows.map((row, output) => {
      let sum = stored.biases[output]!;
      for (let input = 0; input < row.length; input++) sum += row[input]! * inputs[input]!;
      return sum;
    });
}

function sigmoid(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}

function softmax(scores: readonly number[]): number[] {
  const best = Math.max(...scores);
  const odds = scores.map((score) => Math.exp(score - best));
  const total = odds.reduce((sum, value) => sum + value);
  return odds.map((value) => value / total);
}
