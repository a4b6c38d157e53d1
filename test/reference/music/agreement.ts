import { analyze } from '../../../src/index.js';
import { maxError, peak } from '../../support/signals.js';

export interface Clip {
  samples: Float32Array;
  rate: number;
  fftSize: number;
  hopSize: number;
}

/** For each feature, its values frame after frame. */
export type Values = Record<string, number[]>;

/** The largest error of each feature: in bins for the rolloff, otherwise as a share of the largest expected value. */
export function errorsAgainst(reference: 'librosa' | 'meyda', expected: Values, clip: Clip, kernel) {
  const { samples, rate, fftSize, hopSize } = clip;
  const stft = { fftSize, hopSize, ...(reference === 'meyda' && { center: false, symmetric: true }) };
  const run = (features, mode) => analyze(samples, rate, { features, config: { stft, padding: { mode } }, kernel });
  // librosa pads with the edge sample for this one feature.
  const { zeroCrossingRate } = run(['zeroCrossingRate'], 'edge');
  const found = { ...run(Object.keys(expected), 'zeros'), zeroCrossingRate };
  return Object.entries(expected).map(([name, values]): [string, number] => {
    const error = maxError(found[name].data, values);
    return [name, name === 'spectralRolloff' ? Math.round((error * fftSize) / rate) : error && error / peak(values)];
  });
}
