import { refuse } from './check.js';
import { checkRate } from './limits.js';
import type { MusicConfig } from './music.js';
import { checkConfig } from './schema.js';
import type * as Options from './types.js';

/** `T` with every default filled in; the fields `K` have none. */
type Filled<T, K extends keyof T = never> = Required<Omit<T, K>> & Pick<T, K>;

/** A config that has been checked, with its defaults filled in. */
export interface ResolvedConfig extends MusicConfig {
  inputRate: number;
  sampleRate: number;
  input: Filled<Options.InputOptions>;
  stft: Filled<Options.StftOptions> & {
    /** Samples that one frame takes from the signal. */
    frameSize: number;
    /** Where the window starts in the frame. */
    windowStart: number;
  };
  padding: Filled<Options.PaddingOptions>;
  mel: Filled<Options.MelOptions, 'cornersHz'>;
  compression: Filled<Options.CompressionOptions>;
  pcen: Filled<Options.PcenOptions>;
  mfcc: Filled<Options.MfccOptions, 'basis'>;
  logEnergy: Filled<Options.LogEnergyOptions>;
  normalize: NonNullable<Options.Config['normalize']>;
  delta: Filled<Options.DeltaOptions>;
  wholeClip: Filled<Options.WholeClipOptions, 'logMelRange' | 'mfccRange'>;
}

/** Checks a config for input at `inputRate` Hz and fills in its defaults. */
export function resolveConfig(config: Options.Config | undefined, inputRate: number): ResolvedConfig {
  checkRate(inputRate, 'inputRate');
  if (config !== undefined) checkConfig(config, 'config');
  // Copying through JSON drops `undefined` fields, and cuts the tie to arrays that the caller may change.
  const given: Options.Config = JSON.parse(JSON.stringify(config ?? {}));
  const sampleRate = given.sampleRate ?? inputRate;
  const stft = resolveStft(given.stft ?? {});
  const mel = resolveMel(given.mel ?? {}, sampleRate, stft.fftSize);
  const resolved: ResolvedConfig = {
    ...given,
    inputRate,
    sampleRate,
    input: { scale: 1, preEmphasis: 0, ...given.input },
    stft,
    padding: resolvePadding(given, stft),
    mel,
    compression: resolveCompression(given.compression ?? {}),
    pcen: resolvePcen(given.pcen ?? {}, sampleRate / stft.hopSize, mel.bands),
    mfcc: resolveMfcc(given.mfcc ?? {}, mel.bands),
    logEnergy: { of: 'frame', floor: 1e-10, inLogMel: 'none', inMfcc: false, ...given.logEnergy },
    normalize: given.normalize ?? {},
    delta: { width: 9, method: 'savitzkyGolay', ...given.delta },
    wholeClip: { relativeToMax: false, normalize: 'none', deviationOffset: 1e-5, ...given.wholeClip },
  };
  checkStatistics(resolved, 'logMel', mel.bands + (resolved.logEnergy.inLogMel === 'none' ? 0 : 1));
  checkStatistics(resolved, 'mfcc', resolved.mfcc.count);
  return resolved;
}

function refuseUnused(value: unknown, path: string, reason: string): void {
  if (value !== undefined) refuse(`${path} has no effect ${reason}. Remove one of the two.`);
}

function checkLength(value: unknown, path: string, length: number): void {
  if (Array.isArray(value) && value.length !== length) refuse(`${path} has ${value.length} values. Give ${length}.`);
}

function checkStatistics(config: ResolvedConfig, feature: 'logMel' | 'mfcc', width: number): void {
  for (const [name, values] of Object.entries(config.normalize[feature] ?? {})) {
    checkLength(values, `normalize.${feature}.${name}`, width);
  }
}

export function nextPowerOfTwo(size: number): number {
  return 2 ** Math.ceil(Math.log2(size));
}

function resolveStft(given: Options.StftOptions): ResolvedConfig['stft'] {
  const { window = 'hann', placement = 'center' } = given;
  const named = typeof window === 'string';
  const windowSize = given.windowSize ?? (named ? (given.fftSize ?? 2048) : window.length);
  const fftSize = given.fftSize ?? Math.max(16, nextPowerOfTwo(windowSize));
  if (windowSize > fftSize) {
    refuse(
      `stft.windowSize (${windowSize}) is longer than stft.fftSize (${fftSize}). ` +
        `Raise fftSize to ${nextPowerOfTwo(windowSize)}, or shorten the window.`,
    );
  }
  checkLength(window, 'stft.window', windowSize);
  if (!named) refuseUnused(given.symmetric, 'stft.symmetric', 'on your own stft.window');
  if (window !== 'gaussian') refuseUnused(given.gaussianWidth, 'stft.gaussianWidth', 'on this stft.window');
  const frameSize = placement === 'center' ? fftSize : windowSize;
  return {
    hopSize: Math.max(1, windowSize >> 2),
    gaussianWidth: windowSize / 6,
    symmetric: false,
    center: true,
    removeDc: false,
    preEmphasis: 0,
    scale: 1,
    magnitudeOffset: 0,
    precision: 'single',
    ...given,
    fftSize,
    windowSize,
    window,
    placement,
    frameSize,
    windowStart: (frameSize - windowSize) >> 1,
  };
}

function resolvePadding(config: Options.Config, stft: ResolvedConfig['stft']): ResolvedConfig['padding'] {
  const given = config.padding ?? {};
  if (given.before !== undefined && given.after !== undefined) {
    refuseUnused(config.stft?.center, 'stft.center', 'beside padding.before and padding.after');
  }
  if ((given.minFrames || (given.frameMultiple ?? 1) > 1) && (given.mode ?? 'zeros') !== 'zeros') {
    refuse(`padding.minFrames and padding.frameMultiple pad with zeros. Remove them, or padding.mode '${given.mode}'.`);
  }
  const half = stft.center ? stft.frameSize >> 1 : 0;
  return { mode: 'zeros', before: half, after: half, silence: 0, minFrames: 0, frameMultiple: 1, ...given };
}

function resolveMel(given: Options.MelOptions, sampleRate: number, fftSize: number): ResolvedConfig['mel'] {
  const { cornersHz } = given;
  const { minHz = cornersHz?.[0] ?? 0, maxHz = cornersHz?.at(-1) ?? sampleRate / 2 } = given;
  const { bands = cornersHz ? cornersHz.length - 2 : 128, firstBin = 0 } = given;
  if (cornersHz) {
    refuseUnused(given.minHz ?? given.maxHz, 'mel.minHz or mel.maxHz', 'beside mel.cornersHz');
    checkLength(cornersHz, 'mel.cornersHz', bands + 2);
    if (cornersHz.some((hz, index) => hz <= (cornersHz[index - 1] ?? -1))) refuse('mel.cornersHz must rise. Sort it.');
  } else if (maxHz > sampleRate / 2) {
    refuse(`mel.maxHz (${maxHz}) is above half the sample rate (${sampleRate / 2}). Lower it, or raise sampleRate.`);
  }
  if (minHz >= maxHz) refuse(`mel.minHz (${minHz}) is not below mel.maxHz (${maxHz}). Lower minHz.`);
  if (firstBin > fftSize / 2) refuse(`mel.firstBin (${firstBin}) is past the last bin (${fftSize >> 1}). Lower it.`);
  const lastBinHz = ((fftSize >> 1) * sampleRate) / fftSize;
  const defaults = { scale: 'slaney', triangles: 'hz', norm: 'area', exponent: 2, lastBinHz } as const;
  return { ...defaults, ...given, bands, minHz, maxHz, firstBin };
}

function resolveCompression(given: Options.CompressionOptions): ResolvedConfig['compression'] {
  const { type = 'db', offset = 0 } = given;
  const { floor = type === 'power' || offset > 0 ? 0 : 1e-10 } = given;
  if (type !== 'power') {
    refuseUnused(given.exponent, 'compression.exponent', `with compression.type '${type}'`);
    if (Math.max(floor, offset) < 1e-37) {
      refuse('compression.floor is too low: silence would have no finite logarithm. Use 1e-37 or more, or an offset.');
    }
  }
  return { exponent: 1 / 3, gain: 1, bias: 0, beforeFilters: false, ...given, type, floor, offset };
}

function resolvePcen(given: Options.PcenOptions, framesPerSecond: number, bands: number): ResolvedConfig['pcen'] {
  if (given.smoothing !== undefined) refuseUnused(given.timeConstant, 'pcen.timeConstant', 'beside pcen.smoothing');
  checkLength(given.initial, 'pcen.initial', bands);
  const { timeConstant = 0.4 } = given;
  // The one-pole filter whose squared response is ½ at 1/frames radians (Lostanlen et al., 2019).
  const frames = timeConstant * framesPerSecond;
  const smoothing = 2 / (Math.sqrt(1 + 4 * frames ** 2) + 1);
  const defaults = { gain: 0.98, bias: 2, power: 0.5, epsilon: 1e-12, scale: 1, maxBands: 1 };
  return { ...defaults, initial: 'firstFrame', smoothing, timeConstant, ...given };
}

function resolveMfcc(given: Options.MfccOptions, bands: number): ResolvedConfig['mfcc'] {
  const { basis } = given;
  const { count = basis?.length ?? Math.min(20, bands) } = given;
  if (basis) {
    refuseUnused(given.scaling, 'mfcc.scaling', 'beside mfcc.basis');
    if (count > basis.length) refuse(`mfcc.count (${count}) exceeds the ${basis.length} rows of mfcc.basis. Lower it.`);
    for (const [index, row] of basis.entries()) checkLength(row, `mfcc.basis[${index}]`, bands);
  }
  if (count > bands) refuse(`mfcc.count (${count}) exceeds mel.bands (${bands}). Lower it, or add bands.`);
  return { scaling: 'ortho', lifter: 0, lifterOffset: 0, c0: 'first', ...given, count };
}
