import { byType, type Check, fields, number, oneOf } from '../../config/check.js';
import { amount, bandCount, fraction, perColumn, positive } from '../../config/limits.js';
import { assertLength, type FamilyOptions, type Filled, refuseUnused } from '../../config/resolve.js';
import type { MelSettings } from '../mel/options.js';

/** Mel bands under automatic gain control. */
export interface PcenValues {
  /** Per-channel energy normalisation: each mel band over its own recent level, compressed. No unit; 0 on silence. */
  pcen: Float32Array;
}

/** The options of `pcen`. */
export interface PcenConfig {
  /** Per-channel energy normalisation. */
  pcen?: PcenOptions;
}

export interface PcenSettings extends MelSettings {
  pcen: Filled<PcenOptions>;
}

/** Per-channel energy normalisation (Wang et al., 2017): (E / (ε + M)^α + δ)^r − δ^r. */
export interface PcenOptions {
  /** Seconds over which the smoother M follows a band's energy. Default 0.4. */
  timeConstant?: number;
  /** b in M ← (1 − b)·M + b·E, in place of `timeConstant`. */
  smoothing?: number;
  /** α. Default 0.98. */
  gain?: number;
  /** δ. Default 2. */
  bias?: number;
  /** r. With 0 the result is ln(1 + E / (ε + M)^α). Default 0.5. */
  power?: number;
  /** ε. Default 1e-12, which suits samples in ±1. */
  epsilon?: number;
  /** E = scale · mel. Default 1. */
  scale?: number;
  /** M before the first frame: that frame's own E, one value, or one for each band. Default 'firstFrame'. */
  initial?: 'firstFrame' | number | readonly number[];
  /** The smoother follows the largest E among this many neighbouring bands. Default 1. */
  maxBands?: number;
}

const checks: Record<keyof PcenConfig, Check> = {
  pcen: fields<PcenOptions>({
    timeConstant: number(1e-6, 1000),
    smoothing: fraction,
    gain: number(0, 2),
    bias: amount,
    power: number(0, 2),
    epsilon: positive,
    scale: positive,
    initial: byType({ string: oneOf('firstFrame'), number: number(0, 1e30), array: perColumn(number(0, 1e30)) }),
    maxBands: bandCount,
  }),
};

export const options: FamilyOptions<PcenConfig, MelSettings> = {
  checks,
  resolve: (given, { sampleRate, stft, mel }) => ({
    pcen: resolvePcen(given.pcen ?? {}, sampleRate / stft.hopSize, mel.bands),
  }),
};

function resolvePcen(given: PcenOptions, framesPerSecond: number, bands: number): PcenSettings['pcen'] {
  if (given.smoothing !== undefined) refuseUnused(given.timeConstant, 'pcen.timeConstant', 'beside pcen.smoothing');
  assertLength(given.initial, 'pcen.initial', bands);
  const { timeConstant = 0.4 } = given;
  // The one-pole filter whose squared response is ½ at 1/frames radians (Lostanlen et al., 2019).
  const frames = timeConstant * framesPerSecond;
  const smoothing = 2 / (Math.sqrt(1 + 4 * frames ** 2) + 1);
  const defaults = { gain: 0.98, bias: 2, power: 0.5, epsilon: 1e-12, scale: 1, maxBands: 1 };
  return { ...defaults, initial: 'firstFrame', smoothing, timeConstant, ...given };
}
