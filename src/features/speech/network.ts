// Lays the network out as steps. research/speech/training/network.py is the twin of this file.

import type { Graph } from '../../plan/graph.js';
import { CHANNEL_BLOCK, FOLD, KERNEL_WIDTH, VIEWS } from './assembly/constants.js';
import type { ContrastStep } from './run/contrast.js';
import type { ConvolveStep } from './run/convolve.js';
import type { LogisticStep, LstmStep, RectifyStep } from './run/units.js';
import { rowsOf, type StoredConvolution, type StoredLayer, type StoredNetwork } from './stored.js';

/** A layer's values for one frame, by position and then by channel. Its reader says where they go. */
interface Layer {
  positions: number;
  channels: number;
  /** Adds the layer's step. */
  writeTo(output: Float32Array): void;
}

/** Adds the steps from the bands' power to the probability of speech. */
export function addNetwork(graph: Graph, bands: Float32Array, network: StoredNetwork): Float32Array {
  let layer = contrast(graph, bands);
  for (const stored of network.convolutions) layer = convolution(graph, layer, stored);
  const patterns = withBiasInput(layer.positions * layer.channels);
  layer.writeTo(patterns);

  const denseSums = dense(graph, network.dense, patterns);
  const cells = new Float32Array(network.gates.biases.length / 4);
  const lstmInput = withBiasInput(denseSums.length + cells.length);
  graph.add<RectifyStep>({ op: 'rectify', input: denseSums, output: lstmInput });

  // The LSTM's output goes where the next frame's gates read it.
  const lstmOutput = lstmInput.subarray(denseSums.length);
  graph.add<LstmStep>({ op: 'lstm', gates: dense(graph, network.gates, lstmInput), cells, output: lstmOutput });

  const logOdds = dense(graph, network.output, lstmOutput);
  return graph.add<LogisticStep>({ op: 'logistic', input: logOdds, output: new Float32Array(1) }).output;
}

function contrast(graph: Graph, bands: Float32Array): Layer {
  const slowMeans = new Float32Array(bands.length);
  const fastMeans = new Float32Array(bands.length);
  const hasStarted = new Int32Array(1);
  return {
    positions: bands.length / FOLD,
    channels: VIEWS * FOLD,
    writeTo: (output) => graph.add<ContrastStep>({ op: 'contrast', bands, slowMeans, fastMeans, hasStarted, output }),
  };
}

function convolution(graph: Graph, input: Layer, stored: StoredConvolution): Layer {
  const { taps, dilation, stride } = stored;
  const frameSize = (input.positions + KERNEL_WIDTH - 1) * input.channels;
  const frames = new Float32Array(((taps - 1) * dilation + 1) * frameSize);
  input.writeTo(frames.subarray(frames.length - frameSize + input.channels));

  const step = {
    op: 'convolve',
    frames,
    frameSize,
    inputChannels: input.channels,
    dilation,
    stride,
    positions: input.positions / stride,
    weights: inChannelBlocks(rowsOf(stored)),
    biases: Float32Array.from(stored.biases),
  } as const;
  return {
    positions: step.positions,
    channels: step.biases.length,
    writeTo: (output) => graph.add<ConvolveStep>({ ...step, output }),
  };
}

/** The order in which the loop reads the weights: by block of rows, then by column, then by row. */
function inChannelBlocks(rows: number[][]): Float32Array {
  const weights: number[] = [];
  for (let first = 0; first < rows.length; first += CHANNEL_BLOCK) {
    const block = rows.slice(first, first + CHANNEL_BLOCK);
    for (const column of rows[0]!.keys()) weights.push(...block.map((row) => row[column]!));
  }
  return Float32Array.from(weights);
}

/** Room for `count` values, followed by a constant 1. With it, a bias is one more weight. */
function withBiasInput(count: number): Float32Array {
  return new Float32Array(count + 1).fill(1, count);
}

function dense(graph: Graph, stored: StoredLayer, input: Float32Array): Float32Array {
  const rows = rowsOf(stored).map((weights, row) => ({ first: 0, weights: [...weights, stored.biases[row]!] }));
  return graph.product(rows, input);
}
