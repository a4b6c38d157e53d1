import type { Parameter } from '../../src/extras/nn/layer.js';
import { adam, oneCycle } from '../../src/extras/nn/optimizers.js';

const PROGRESS_LINES = 20;

export interface Course {
  /** Names the network in each line of progress. */
  name: string;
  steps: number;
  peakLearningRate: number;
  /** Adds one batch's gradient to the parameters, and returns its loss. */
  learnBatch(): number;
}

/** Runs Adam over one cycle of the learning rate, and prints its progress. */
export function train(parameters: Parameter[], { name, steps, peakLearningRate, learnBatch }: Course): void {
  const optimize = adam(parameters);
  const stepsPerLine = Math.ceil(steps / PROGRESS_LINES);
  const startMs = performance.now();
  let losses: number[] = [];
  for (let step = 1; step <= steps; step++) {
    losses.push(learnBatch());
    optimize(peakLearningRate * oneCycle(step - 1, steps));
    if (step % stepsPerLine !== 0 && step !== steps) continue;

    const loss = losses.reduce((sum, value) => sum + value) / losses.length;
    const secondsLeft = ((performance.now() - startMs) / 1000 / step) * (steps - step);
    console.log(`${name}: step ${step} of ${steps}, loss ${loss.toFixed(4)}, ${secondsLeft.toFixed(0)} s left`);
    losses = [];
  }
}
