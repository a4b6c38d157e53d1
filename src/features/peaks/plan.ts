import type { Family } from '../../plan/family.js';
import type { Stage } from '../../plan/graph.js';
import { frameCentre } from '../../plan/intake.js';
import { samples } from '../spectrum/waveform.js';
import type { ExtremesStep } from './run.js';

/** [min x, max x] over the hop. Hops join without gap or overlap, so each sample counts in exactly one frame. */
const peaks: Stage = (graph) => {
  const { sampleRate, stft, padding } = graph.config;
  const input = graph.need(samples).values;
  const { output } = graph.add<ExtremesStep>({ op: 'extremes', input, output: new Float32Array(2) });
  // The hop starts where the unpadded frame would, so its middle may lie before or after the frame's time.
  const timeInHop = frameCentre(graph.config) - padding.before - padding.silence;
  return { values: output, lag: (timeInHop - stft.hopSize / 2) / sampleRate };
};

export const family: Family = {
  vectors: { peaks },
};
