import { MelstreamError } from '../../errors.js';
import type { Family } from '../../plan/family.js';
import type { Stage } from '../../plan/graph.js';
import { addBands, FRAME_SIZE, RATE } from './bands.js';
import { storedNetwork } from './bundled-weights.js';
import { addNetwork } from './network.js';

/** A telephone's rate. The network has heard no narrower sound. */
const LOWEST_RATE = 8000;

function checkRate(name: string, rate: number): void {
  if (rate >= LOWEST_RATE) return;
  throw new MelstreamError(
    'invalid-option',
    `The feature 'speech' needs sound at ${LOWEST_RATE} Hz or more, but ${name} is ${rate}.`,
  );
}

const speech: Stage = (main) => {
  checkRate("the input's rate", main.config.inputRate);
  checkRate('config.sampleRate', main.config.sampleRate);
  const { graph, lag, bands } = addBands(main);
  // The network is trained to judge the centre of its newest frame.
  return { values: addNetwork(graph, bands, storedNetwork), lag: lag + FRAME_SIZE / 2 / RATE };
};

export const family: Family = {
  scalars: { speech },
};
