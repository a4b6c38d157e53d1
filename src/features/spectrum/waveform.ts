import type { Graph, Stage } from '../../plan/graph.js';

function cut(graph: Graph, removeMean: boolean, preEmphasis: number): Float32Array {
  const { fftSize, frameSize } = graph.config.stft;
  // The SIMD FFT reads a full `fftSize`. Its zero weights would not cancel a NaN in whatever lay after the frame.
  const output = new Float32Array(fftSize).subarray(0, frameSize);
  return graph.add({ op: 'cut', input: graph.samples, output, removeMean, preEmphasis }).output;
}

/** The frame's samples, before anything in `stft` touches them. */
export const waveform: Stage = (graph) => ({ values: cut(graph, false, 0) });

/** One hop of the plain signal. Frame t holds it from sample t · hopSize, wherever the padding puts the frame. */
export const samples: Stage = (graph) => {
  const { stft, padding } = graph.config;
  const offset = Math.max(0, padding.before + padding.silence);
  const input = graph.plainSamples(offset + stft.hopSize).subarray(offset);
  const output = new Float32Array(stft.hopSize);
  return { values: graph.add({ op: 'cut', input, output, removeMean: false, preEmphasis: 0 }).output };
};

/** The frame after `stft.removeDc`. */
export const centredFrame: Stage<Float32Array> = (graph) =>
  graph.config.stft.removeDc ? cut(graph, true, 0) : graph.need(waveform).values;

/** The frame as the window meets it. */
export const conditionedFrame: Stage<Float32Array> = (graph) => {
  const { removeDc, preEmphasis } = graph.config.stft;
  return preEmphasis ? cut(graph, removeDc, preEmphasis) : graph.need(centredFrame);
};

/** Σx² */
export const energy: Stage = (graph) => {
  const { values } = graph.need(waveform);
  return { values: graph.dot(values, values) };
};

/** √(Σx² / n) */
export const rms: Stage = (graph) => ({
  values: graph.raise(graph.need(energy).values, 0.5, { gain: graph.config.stft.frameSize ** -0.5 }),
});
