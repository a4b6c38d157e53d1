import { type Check, fields, listOf, number, oneOf, refuse } from '../../config/check.js';
import { bandCount, lifter, MAX_BANDS } from '../../config/limits.js';
import { assertLength, assertLengths, type FamilyOptions, type Filled, refuseUnused } from '../../config/resolve.js';
import type { MelSettings } from '../mel/options.js';

/** The cepstrum of the mel bands. */
export interface CepstrumValues {
  /** Mel-frequency cepstral coefficients: the cosine transform of `logMel`, in its unit. `mfcc.count` values. */
  mfcc: Float32Array;
  /** The slope of `mfcc` over neighbouring frames, in its unit per frame. */
  mfccDelta: Float32Array;
  /** The second derivative of `mfcc`, in its unit per frame². */
  mfccDelta2: Float32Array;
}

/** The options of `mfcc`. */
export interface CepstrumConfig {
  /** How `logMel` becomes `mfcc`. */
  mfcc?: MfccOptions;
}

export interface CepstrumSettings extends MelSettings {
  mfcc: Filled<MfccOptions, 'basis'>;
}

/** The DCT-II of the compressed bands. */
export interface MfccOptions {
  /** Default: the rows of `basis`, or 20, or `mel.bands` if that is less. */
  count?: number;
  /** With M bands: 'ortho' is √(2/M), and √(1/M) for c0; 'htk' is √(2/M) for all; 'none' is 2. Default 'ortho'. */
  scaling?: 'ortho' | 'htk' | 'none';
  /** Q in 1 + (Q/2)·sin(π(k + lifterOffset)/Q), which multiplies coefficient k. Default 0: no liftering. */
  lifter?: number;
  /** Default 0. */
  lifterOffset?: 0 | 1;
  /** Where c0, or the log energy that replaces it, stands. Default 'first'. */
  c0?: 'first' | 'last';
  /** Rows of `mel.bands` weights that replace the cosines, such as a fitted Karhunen-Loève basis. */
  basis?: readonly (readonly number[])[];
}

const checks: Record<keyof CepstrumConfig, Check> = {
  mfcc: fields<MfccOptions>({
    count: bandCount,
    scaling: oneOf('ortho', 'htk', 'none'),
    lifter,
    lifterOffset: oneOf(0, 1),
    c0: oneOf('first', 'last'),
    basis: listOf(listOf(number(-1e12, 1e12), 1, MAX_BANDS), 1, MAX_BANDS),
  }),
};

export const options: FamilyOptions<CepstrumConfig, MelSettings> = { checks, resolve };

function resolve(given: CepstrumConfig, settings: MelSettings): Pick<CepstrumSettings, 'mfcc'> {
  const mfcc = resolveMfcc(given.mfcc ?? {}, settings.mel.bands);
  assertLengths(settings.normalize.mfcc, 'normalize.mfcc', mfcc.count);
  return { mfcc };
}

function resolveMfcc(given: MfccOptions, bands: number): CepstrumSettings['mfcc'] {
  const { basis } = given;
  const { count = basis?.length ?? Math.min(20, bands) } = given;
  if (basis) {
    refuseUnused(given.scaling, 'mfcc.scaling', 'beside mfcc.basis');
    if (count > basis.length) refuse(`mfcc.count (${count}) exceeds the ${basis.length} rows of mfcc.basis. Lower it.`);
    for (const [index, row] of basis.entries()) assertLength(row, `mfcc.basis[${index}]`, bands);
  }
  if (count > bands) refuse(`mfcc.count (${count}) exceeds mel.bands (${bands}). Lower it, or add bands.`);
  return { scaling: 'ortho', lifter: 0, lifterOffset: 0, c0: 'first', ...given, count };
}
