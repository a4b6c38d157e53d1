import type { SpectrumStep } from '../../engine/steps.js';
import type { Family } from '../../plan/family.js';
import { spectrumStep } from '../../plan/fft.js';
import type { Graph, Stage } from '../../plan/graph.js';
import { exactWindow } from '../../plan/window.js';
import { conditionedFrame, energy, rms, samples, waveform } from './waveform.js';

export const binFrequencies: Stage<Float32Array> = ({ config: { sampleRate, stft } }) =>
  new Float32Array((stft.fftSize >> 1) + 1).map((_, bin) => (bin * sampleRate) / stft.fftSize);

/** Adds the frame's FFT. */
export function transform(graph: Graph, complex: boolean): SpectrumStep {
  const { stft } = graph.config;
  // An untouched frame is read where it lies, with no copy.
  const slides = !stft.removeDc && !stft.preEmphasis;
  const input = slides ? graph.samples : graph.need(conditionedFrame);
  const step = spectrumStep({ input, slides, size: stft.fftSize, window: exactWindow(stft), complex });
  return graph.add(stft.precision === 'double' ? { ...step, lanes: undefined } : step);
}

/** |X|² */
export const power: Stage = (graph) => ({
  values: transform(graph, false).output,
  frequencies: graph.need(binFrequencies),
});

/** |X| */
export const magnitude: Stage = (graph) => ({
  values: graph.raise(graph.need(power).values, 0.5, { offset: graph.config.stft.magnitudeOffset }),
  frequencies: graph.need(binFrequencies),
});

/** The real part of each bin, then the imaginary part of each. */
const complexSpectrum: Stage = (graph) => {
  const { output, imaginary } = transform(graph, true);
  const bins = output.length;
  const values = new Float32Array(2 * bins);
  // Adding zero turns −0 into 0: its sign would depend on stale samples under the window's zeros.
  const asIs = { op: 'affine', scale: new Float32Array(bins).fill(1), shift: new Float32Array(bins) } as const;
  graph.add({ ...asIs, input: output, output: values.subarray(0, bins) });
  graph.add({ ...asIs, input: imaginary!, output: values.subarray(bins) });
  return { values };
};

export const family: Family = {
  vectors: { samples, waveform, complexSpectrum, magnitude, power },
  scalars: { energy, rms },
};
