import type { Arguments } from './cases.js';

/** Each over a position from −½ to ½. */
const WINDOWS = {
  hann: (position: number) => 0.5 + 0.5 * Math.cos(2 * Math.PI * position),
  hamming: (position: number) => 0.54 + 0.46 * Math.cos(2 * Math.PI * position),
};

/** The constant-Q transform around the sample `centre`, by its definition: at the full rate, and with no FFT. */
export function directSum(samples: Float32Array, centre: number, args: Arguments): number[] {
  const { sr, fmin = 32.70319566, n_bins = 84, bins_per_octave = 12, tuning = 0, filter_scale = 1 } = args;
  const ratio = 2 ** (1 / bins_per_octave);
  const q = (filter_scale * (ratio + 1 / ratio)) / (ratio - 1 / ratio);
  const windowAt = WINDOWS[args.window ?? 'hann'];
  return Array.from({ length: n_bins }, (_, bin) => {
    const period = sr / (fmin * ratio ** (bin + tuning));
    const length = q * period;
    let [real, imaginary, weights] = [0, 0, 0];
    for (let offset = Math.ceil(-length / 2); offset <= length / 2; offset++) {
      const weight = windowAt(offset / length);
      const sample = samples[centre + offset] ?? 0;
      real += weight * sample * Math.cos((2 * Math.PI * offset) / period);
      imaginary += weight * sample * Math.sin((2 * Math.PI * offset) / period);
      weights += weight;
    }
    return (Math.hypot(real, imaginary) / weights) * (args.scale === false ? length : Math.sqrt(length));
  });
}
