import type { Range } from '../scales/range.js';
import type { Gauge } from '../timeline/timeline.js';

/** The range moves in tenths. It never closes in further, or the hiss of a quiet room would look like speech. */
const STEPS_TO_FULL_SCALE = 10;

/** The range about 0 that holds all the peaks which it has been shown. */
export class AmplitudeGauge implements Gauge {
  #loudest = 0;

  get range(): Range {
    // As a 32-bit float, 0.3 is a little over three tenths.
    const steps = Math.ceil(this.#loudest * STEPS_TO_FULL_SCALE - 1e-5);
    const top = Math.max(1, steps) / STEPS_TO_FULL_SCALE;
    return [-top, top];
  }

  measure(_time: number, peaks: Float32Array): void {
    const size = Math.max(-peaks[0]!, peaks[1]!);
    if (size > this.#loudest && Number.isFinite(size)) this.#loudest = size;
  }
}
