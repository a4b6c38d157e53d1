// The network's own frames, so that no option of the config changes what it hears.
// research/speech/training/bands.py is the twin of this file.

import { addBranch, type Branch } from '../../plan/branch.js';
import type { Graph } from '../../plan/graph.js';
import { melFilters } from '../mel/filterbank.js';
import { resolveMel } from '../mel/options.js';
import { power } from '../spectrum/plan.js';

export const RATE = 16000;
export const FRAME_SIZE = 512;
const HOP_SIZE = 256;
/** A resampler passes all up to 7200 Hz, so the device's rate makes no difference. */
const MEL = { bands: 64, minHz: 60, maxHz: 7200, scale: 'htk', norm: 'none' } as const;

/** Adds a branch that computes the power of each band. */
export function addBands(main: Graph): Branch & { bands: Float32Array } {
  // With zeros before it, the first frame would sound like the start of a word.
  const { graph, lag } = addBranch(main, { sampleRate: RATE, frameSize: FRAME_SIZE, hopSize: HOP_SIZE, before: 0 });
  const filters = melFilters({ sampleRate: RATE, stft: graph.config.stft, mel: resolveMel(MEL, RATE, FRAME_SIZE) });
  return { graph, lag, bands: graph.product(filters, graph.need(power).values) };
}
