import { abortSignal, type Check, callback, integer, listOf, number, refuse } from '../../config/check.js';
import { checkRate } from '../../config/limits.js';
import type { Pace } from '../learn/pace.js';
import { checkSeed } from '../learn/random.js';
import type { Parameter } from '../nn/layer.js';
import { adam, oneCycle } from '../nn/optimizers.js';
import { checkPartialConfig, type TimbreConfig } from './config.js';

/** How far a fit has come. */
export interface TimbreProgress {
  /** First each note is analysed, then the network is trained. */
  stage: 'analysing' | 'training';
  /** Notes or steps done in this stage, from 1. */
  done: number;
  /** Notes or steps in this stage. */
  total: number;
  /** The loss of this step's batch. Absent while analysing. */
  loss?: number;
}

/** The options that both fits take. */
export interface TimbreFitOptions {
  /** Hz, of the notes' samples. */
  inputRate: number;
  /** The sections of `timbreConfig` to replace. Default: none. */
  config?: Partial<TimbreConfig>;
  /** The width of each hidden layer. Default [128, 128], or [64, 64] in each direction of a recurrent network. */
  units?: readonly number[];
  /** Steps of Adam. Default 1000. */
  steps?: number;
  /** Notes in a step. Default 32 for a mask MLP and a VAE, and otherwise 8. */
  batchSize?: number;
  /**
   * The peak of the learning rate, which rises for a tenth of the steps and then falls to zero.
   * Default 0.003, or 0.0003 for a direct MLP.
   */
  learningRate?: number;
  /** Decides the first weights and the batches. Default 0. */
  seed?: number;
  /** Called after each note and each step. */
  onProgress?: (progress: TimbreProgress) => void;
  /** Rejects the promise with the code 'aborted'. */
  signal?: AbortSignal;
}

export const LEARNING_RATE = 0.003;

export const checkUnits: Check = (units, path) => listOf(integer(1, 1024), 1, 8)(units, path);

export const fitChecks: Record<keyof TimbreFitOptions, Check> = {
  inputRate: checkRate,
  config: checkPartialConfig,
  units: checkUnits,
  steps: integer(1, 1e7),
  batchSize: integer(1, 1024),
  learningRate: number(1e-9, 1),
  seed: checkSeed,
  onProgress: callback,
  signal: abortSignal,
};

/** Prepares each note in turn, and reports it. */
export async function prepareEach<Note, Example>(
  notes: readonly Note[],
  prepare: (note: Note) => Example,
  { onProgress }: TimbreFitOptions,
  pace: Pace,
): Promise<Example[]> {
  const examples: Example[] = [];
  for (const note of notes) {
    await pace();
    examples.push(prepare(note));
    onProgress?.({ stage: 'analysing', done: examples.length, total: notes.length });
  }
  return examples;
}

/** `learnBatch` adds one batch's gradient to the parameters, and returns its loss. */
export async function train(
  parameters: readonly Parameter[],
  learnBatch: () => number,
  { steps = 1000, learningRate = LEARNING_RATE, onProgress }: TimbreFitOptions,
  pace: Pace,
): Promise<void> {
  const optimize = adam(parameters);
  for (let step = 0; step < steps; step++) {
    await pace();
    const loss = learnBatch();
    if (!Number.isFinite(loss)) refuse(`The loss became ${loss} at step ${step + 1}. Lower learningRate.`);
    optimize(learningRate * oneCycle(step, steps));
    onProgress?.({ stage: 'training', done: step + 1, total: steps, loss });
  }
}

export function pickOne<T>(items: readonly T[], random: () => number): T {
  return items[Math.floor(random() * items.length)]!;
}
