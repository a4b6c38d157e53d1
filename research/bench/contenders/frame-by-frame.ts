import { PROBE_FRAME, type Runner, type Workload } from '../workloads.js';

const FRAMES_PER_RUN = 150;

/** Warm and paced frames take the same way, so that the engine has optimised all of it, as it soon has live. */
export function stepping(step: () => unknown): Pick<Runner, 'run' | 'step'> {
  const run = (): number => {
    for (let frame = 0; frame < FRAMES_PER_RUN; frame++) step();
    return FRAMES_PER_RUN;
  };
  return { run, step };
}

/** A runner for a library that is handed one frame at a time. It gets each where it lies, with no ring to keep. */
export function frameByFrame({ hopSize }: Workload, analyzeAt: (start: number) => ArrayLike<number>): Runner {
  let next = 0;
  return {
    probe: Array.from(analyzeAt(PROBE_FRAME * hopSize)),
    ...stepping(() => analyzeAt((next++ % FRAMES_PER_RUN) * hopSize)),
  };
}
