import type { TimbreConfig } from './config.js';

export const NETWORKS = ['mlp', 'bigru', 'bilstm'] as const;
export const FORMS = ['mask', 'direct'] as const;
export const MAX_LATENTS = 64;

/** One array of a network's weights, rounded to 8 bits. */
export interface StoredWeights {
  /** What a byte of 1 stands for. */
  scale: number;
  /** Signed bytes, in base64. */
  bytes: string;
}

/** What both kinds of timbre model hold. */
export interface TimbreModelBase {
  /** The format. */
  version: 1;
  /** For `analyze`. */
  config: TimbreConfig;
  /** The lowest and the highest MIDI note that it was trained on. */
  noteRange: [lowest: number, highest: number];
  /** The width of each hidden layer. */
  units: number[];
  /** The network's arrays, from its input to its output. */
  weights: StoredWeights[];
}

/** A network from `timbreMfcc`, `totalAmplitude` and a note to `magnitude`. Plain JSON. */
export interface TimbreDecoderModel extends TimbreModelBase {
  /** Tells the kinds of model apart. */
  kind: 'timbreDecoder';
  /** A multilayer perceptron, or bidirectional layers of gated recurrent units or of long short-term memory. */
  network: 'mlp' | 'bigru' | 'bilstm';
  /** A 'mask' corrects a harmonic comb that is fitted to the MFCCs. 'direct' gives the amplitudes, as in the paper. */
  form: 'mask' | 'direct';
}

/** A variational autoencoder that parts a frame's timbre from its note. Plain JSON. */
export interface TimbreVaeModel extends TimbreModelBase {
  /** Tells the kinds of model apart. */
  kind: 'timbreVae';
  /** Numbers that describe a frame's timbre. */
  latents: number;
}

/** Either kind of timbre model. */
export type TimbreModel = TimbreDecoderModel | TimbreVaeModel;
