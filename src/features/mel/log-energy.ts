import type { Graph, Stage } from '../../plan/graph.js';
import { sum } from '../../plan/reduce.js';
import { frameWindow } from '../../plan/window.js';
import { power } from '../spectrum/plan.js';
import { centredFrame, conditionedFrame } from '../spectrum/waveform.js';
import type { MelSettings } from './options.js';

function measure(graph: Graph<MelSettings>): Float32Array {
  const { logEnergy, stft } = graph.config;
  if (logEnergy.of === 'spectrum') return sum(graph, graph.need(power).values);
  if (logEnergy.of === 'frame') return graph.dot(graph.need(centredFrame), graph.need(centredFrame));
  const input = graph.need(conditionedFrame);
  const zeros = (): Float32Array => new Float32Array(input.length);
  const { output } = graph.add({ op: 'affine', input, output: zeros(), scale: frameWindow(stft), shift: zeros() });
  return graph.dot(output, output);
}

/** ln max(energy, floor) */
export const logEnergy: Stage<Float32Array, MelSettings> = (graph) => {
  const { floor } = graph.config.logEnergy;
  const output = new Float32Array(1);
  return graph.add({ op: 'log', input: measure(graph), output, offset: 0, floor, gain: 1, bias: 0 }).output;
};
