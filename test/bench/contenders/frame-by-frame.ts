import { PROBE_FRAME, type Runner, type Workload } from '../workloads.js';

/** A runner for a library that is handed one frame at a time. It gets each where it lies, with no ring to keep. */
export function frameByFrame({ hopSize }: Workload, analyzeAt: (start: number) => ArrayLike<number>): Runner {
  const frames = 150;
  let next = 0;
  return {
    probe: Array.from(analyzeAt(PROBE_FRAME * hopSize)),
    run: () => {
      for (let frame = 0; frame < frames; frame++) analyzeAt(frame * hopSize);
      return frames;
    },
    step: () => analyzeAt((next++ % frames) * hopSize),
  };
}
