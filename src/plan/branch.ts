import { resolveShared } from '../config/resolve.js';
import type { StftOptions } from '../config/types.js';
import { Graph } from './graph.js';
import { planIntake, secondsPastCentre } from './intake.js';

export interface BranchOptions {
  /** Hz. */
  sampleRate: number;
  /** Samples, at that rate. */
  frameSize: number;
  hopSize: number;
  /** Zeros before the first sample. Default: all of a frame but one hop, so that the first frame comes after a hop. */
  before?: number;
  /** For a branch that takes an FFT. */
  stft?: Omit<StftOptions, 'windowSize' | 'hopSize' | 'placement' | 'center'>;
}

/** Frames with a rate, a span and a hop of their own. */
export interface Branch {
  /** Its steps run once for each of its frames. The main frame's steps may read their arrays. */
  graph: Graph;
  /** Seconds from the end of its newest possible frame to the main frame's time; negative if that end is later. */
  lag: number;
}

/** Adds a pipeline inside that of `main`, which is fed its plain samples. */
export function addBranch(main: Graph, options: BranchOptions): Branch {
  const { sampleRate, frameSize, hopSize, before = frameSize - hopSize, stft } = options;
  const framing = { ...stft, windowSize: frameSize, hopSize, placement: 'start' } as const;
  const shared = { sampleRate, stft: framing, padding: { before }, tuningHz: main.config.tuningHz };
  const settings = resolveShared(shared, main.config.sampleRate);
  const intake = planIntake(settings);
  const graph = new Graph(settings, intake.framing.samples);
  main.attach(graph, intake);
  return { graph, lag: (intake.resampler?.delaySeconds ?? 0) - secondsPastCentre(main.config) };
}
