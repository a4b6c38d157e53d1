import { fieldsOf, opOf, STEP_BYTES } from '../../../engine/simd/assembly/step';
import { CorrelateStep, correlateChannels } from './correlation';
import { WeighStep, weighChannels } from './k-weighting';
import { PeakStep, peakBetweenSamples, peakOfSamples } from './true-peak';

enum Op {
  WeighChannels,
  PeakOfSamples,
  PeakBetweenSamples,
  CorrelateChannels,
}

/** Runs the steps from address `first` to address `last`, on the samples from `start` to `end` of each row. */
export function run(first: usize, last: usize, start: i32, end: i32): void {
  for (let step = first; step <= last; step += STEP_BYTES) {
    switch (opOf(step)) {
      case Op.WeighChannels:
        weighChannels(fieldsOf<WeighStep>(step), start, end);
        break;
      case Op.PeakOfSamples:
        peakOfSamples(fieldsOf<PeakStep>(step), start, end);
        break;
      case Op.PeakBetweenSamples:
        peakBetweenSamples(fieldsOf<PeakStep>(step), start, end);
        break;
      case Op.CorrelateChannels:
        correlateChannels(fieldsOf<CorrelateStep>(step), start, end);
    }
  }
}
