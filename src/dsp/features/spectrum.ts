import type { SpectrumStep } from '../../kernels/steps.js';
import { spectrumStep } from '../fft.js';
import type { Graph, Stage } from '../graph.js';
import { exactWindow } from '../window.js';
import { conditionedFrame } from './waveform.js';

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
