import type { MelOptions } from './options.js';

interface Scale {
  fromHz(hz: number): number;
  toHz(mel: number): number;
}

const SLANEY_KNEE_HZ = 1000;
const SLANEY_KNEE_MEL = 15;
const SLANEY_MELS_PER_LOG = 27 / Math.log(6.4);

export const SCALES: Record<NonNullable<MelOptions['scale']>, Scale> = {
  linear: { fromHz: (hz) => hz, toHz: (hz) => hz },
  htk: { fromHz: (hz) => 2595 * Math.log10(1 + hz / 700), toHz: (mel) => 700 * (10 ** (mel / 2595) - 1) },
  slaney: {
    fromHz: (hz) =>
      hz < SLANEY_KNEE_HZ
        ? (hz / SLANEY_KNEE_HZ) * SLANEY_KNEE_MEL
        : SLANEY_KNEE_MEL + SLANEY_MELS_PER_LOG * Math.log(hz / SLANEY_KNEE_HZ),
    toHz: (mel) =>
      mel < SLANEY_KNEE_MEL
        ? (mel / SLANEY_KNEE_MEL) * SLANEY_KNEE_HZ
        : SLANEY_KNEE_HZ * Math.exp((mel - SLANEY_KNEE_MEL) / SLANEY_MELS_PER_LOG),
  },
};

/** Band b rises from corner b, peaks at corner b + 1 and ends at corner b + 2. */
export function cornersHz(
  mel: Required<Pick<MelOptions, 'bands' | 'minHz' | 'maxHz' | 'scale'>> & Pick<MelOptions, 'cornersHz'>,
): readonly number[] {
  const { bands, minHz, maxHz, scale } = mel;
  const { fromHz, toHz } = SCALES[scale];
  const step = (fromHz(maxHz) - fromHz(minHz)) / (bands + 1);
  const peaks = Array.from({ length: bands }, (_, band) => toHz(fromHz(minHz) + (band + 1) * step));
  return mel.cornersHz ?? [minHz, ...peaks, maxHz];
}
