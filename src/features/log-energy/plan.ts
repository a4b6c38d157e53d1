import type { Family } from '../../plan/family.js';
import type { Graph, Signal, Stage } from '../../plan/graph.js';
import { frameWindow } from '../../plan/window.js';
import { compressedBands, logMelColumns } from '../mel/log-mel.js';
import { type MelSettings, SMALLEST_FLOOR } from '../mel/options.js';
import { power } from '../spectrum/plan.js';
import { centredFrame, conditionedFrame } from '../spectrum/waveform.js';

function measure(graph: Graph<MelSettings>): Float32Array {
  const { logEnergy, stft } = graph.config;
  if (logEnergy.of === 'spectrum') return graph.sum(graph.need(power).values);
  if (logEnergy.of === 'frame') return graph.dot(graph.need(centredFrame), graph.need(centredFrame));
  const input = graph.need(conditionedFrame);
  const zeros = (): Float32Array => new Float32Array(input.length);
  const { output } = graph.add({ op: 'affine', input, output: zeros(), scale: frameWindow(stft), shift: zeros() });
  return graph.dot(output, output);
}

/** ln max(energy, floor) */
export const logEnergy: Stage<Float32Array, MelSettings> = (graph) => {
  const { floor, floorOnlyZeros } = graph.config.logEnergy;
  const curve = { input: measure(graph), output: new Float32Array(1), offset: 0, floor, gain: 1, bias: 0 };
  if (floorOnlyZeros) {
    curve.input = graph.add({
      op: 'replaceZeros',
      input: curve.input,
      value: floor,
      output: new Float32Array(1),
    }).output;
    curve.floor = SMALLEST_FLOOR;
  }
  return graph.add({ op: 'log', ...curve }).output;
};

const bandsWithEnergy: Stage<Signal, MelSettings> = (graph) => {
  const bands = graph.need(compressedBands).values;
  const values = new Float32Array(bands.length + 1);
  const [energyAt, bandsAt] = graph.config.logEnergy.inLogMel === 'first' ? [0, 1] : [bands.length, 0];
  graph.add({ op: 'copy', input: graph.need(logEnergy), output: values.subarray(energyAt) });
  graph.add({ op: 'copy', input: bands, output: values.subarray(bandsAt) });
  return { values };
};

export const family: Family = {
  prepare: (graph: Graph<MelSettings>) => {
    if (graph.config.logEnergy.inLogMel !== 'none') graph.replace(logMelColumns, bandsWithEnergy);
  },
};
