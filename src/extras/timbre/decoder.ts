import { refuseInput } from '../../config/check.js';
import { relu } from '../nn/activations.js';
import { multiplied, sideBySide } from '../nn/branches.js';
import { gru, lstm } from '../nn/cells.js';
import { dense } from '../nn/dense.js';
import {
  createParameter,
  type Initializer,
  type Layer,
  type Parameter,
  type Pass,
  sequence,
  zeros,
} from '../nn/layer.js';
import { type Direction, recurrent } from '../nn/recurrent.js';
import { joinRows, scaleRows } from '../nn/rows.js';
import { type DecoderFrames, inputWidth, sliceFrames } from './decoder-frames.js';
import type { FrontEnd } from './front-end.js';
import { applyMask, maskWidth } from './mask.js';
import type { TimbreDecoderModel } from './model.js';
import { perceptron } from './perceptron.js';

export type Architecture = Pick<TimbreDecoderModel, 'network' | 'form' | 'units'>;

/** Frames in the block that the direct MLP reads as one vector, and in a recurrent network's training excerpt. */
export const BLOCK_FRAMES = 32;
/** Brings the inputs, which span 0 to 1, to a deviation of about 1. */
const INPUT_GAIN = 5;

/** A run of a clip's frames. It may pass the clip's end, where it is silent. */
export interface Excerpt {
  clip: DecoderFrames;
  first: number;
}

const CELLS = { bigru: gru, bilstm: lstm };

function createMlp({ form, units }: Architecture, inputs: number, outputs: number, random?: () => number): Layer {
  // The paper's MLP takes many frames as one vector. A dense layer reads its input as rows of any width.
  const frames = form === 'direct' ? BLOCK_FRAMES : 1;
  return perceptron(frames * inputs, units, frames * outputs, random);
}

function createBiRnn(architecture: Architecture, inputs: number, outputs: number, random?: () => number): Layer {
  const { network, form, units } = architecture;
  const cell = CELLS[network as keyof typeof CELLS];
  const initialize: Initializer = random ? (width) => (2 * random() - 1) / Math.sqrt(width) : zeros;
  const lastWidth = units.at(-1)!;
  const layers = units.map((width, index) => {
    const inputWidth = index === 0 ? inputs : 2 * units[index - 1]!;
    const read = (direction: Direction): Layer => recurrent(cell, inputWidth, width, direction, initialize);
    if (form === 'mask' || index < units.length - 1) return sideBySide(read('forwards'), read('backwards'));
    // Equation 5 multiplies the two directions. They are first widened to the bins, so that the layer can be small.
    const widen = (direction: Direction): Layer => sequence(read(direction), dense(width, outputs, initialize));
    return multiplied(widen('forwards'), widen('backwards'));
  });
  return form === 'mask' ? sequence(...layers, dense(2 * lastWidth, outputs, zeros)) : sequence(...layers);
}

/** A network from timbre to amplitudes. A mask starts as the fitted comb, and learns how to depart from it. */
export class Decoder {
  readonly parameters: Parameter[];
  readonly #bins: number;
  readonly #form: Architecture['form'];
  readonly #network: Layer;
  /** Stored with the weights, but never given a gradient. */
  readonly #inputMeans: Parameter;

  /** Without `random`, every weight is zero. */
  constructor(frontEnd: FrontEnd, architecture: Architecture, random?: () => number) {
    const { bins } = frontEnd;
    const create = architecture.network === 'mlp' ? createMlp : createBiRnn;
    const outputs = architecture.form === 'mask' ? maskWidth(bins) : bins;
    this.#bins = bins;
    this.#form = architecture.form;
    this.#network = create(architecture, inputWidth(frontEnd), outputs, random);
    this.#inputMeans = createParameter(inputWidth(frontEnd));
    this.parameters = [this.#inputMeans, ...this.#network.parameters];
  }

  /** Measures the mean of each input. Inputs that all lean one way would switch the ReLUs off for good. */
  centreOn(clips: readonly DecoderFrames[]): void {
    const means = this.#inputMeans.values;
    const frames = clips.reduce((count, { volumes }) => count + volumes.length, 0);
    for (const { inputs } of clips) {
      for (let at = 0; at < inputs.length; at++) means[at % means.length]! += inputs[at]! / frames;
    }
  }

  /** The amplitudes of some excerpts of `frames` frames, each in its clip's unit. */
  forward(excerpts: readonly Excerpt[], frames: number): Pass {
    const gather = (name: Exclude<keyof DecoderFrames, 'unit'>, width: number): Float32Array =>
      joinRows(excerpts.map(({ clip, first }) => sliceFrames(clip[name], width, first, frames)));
    const means = this.#inputMeans.values;
    const data = gather('inputs', means.length);
    for (let at = 0; at < data.length; at++) data[at] = INPUT_GAIN * (data[at]! - means[at % means.length]!);
    const network = this.#network.forward({ data, shape: [excerpts.length, frames, means.length] });
    if (this.#form === 'direct') return network;

    const fits = {
      logCombShares: gather('logCombShares', this.#bins),
      logFlatShares: gather('logFlatShares', this.#bins),
      volumes: gather('volumes', 1),
    };
    const masked = applyMask(network.output, fits, this.#bins);
    return { output: masked.output, backward: (gradient) => network.backward(masked.backward(gradient)) };
  }

  /** The amplitudes of a whole clip. */
  decode(clip: DecoderFrames): Float32Array {
    const frames = clip.volumes.length;
    if (frames === 0) return new Float32Array(0);
    const { output } = this.forward([{ clip, first: 0 }], Math.ceil(frames / BLOCK_FRAMES) * BLOCK_FRAMES);
    const amplitudes = relu.forward(output).output.data.subarray(0, frames * this.#bins);
    // A direct decoder knows nothing of sums, and would fill silence with a faint tone.
    const units = clip.volumes.map((volume) => (volume > 0 ? clip.unit : 0));
    const magnitude = scaleRows(amplitudes, units);
    if (magnitude.every(Number.isFinite)) return magnitude;
    refuseInput('These values overflow in the decoder. Pass features or a code of the size that analysis gives.');
  }
}
