import { warn } from './advice.js';
import { assertValid, type Check, fields, refuse } from './check.js';
import { checkRate } from './limits.js';
import { sharedChecks } from './schema.js';
import type * as Options from './types.js';

/** `T` with every default filled in; the fields `K` have none. */
export type Filled<T, K extends keyof T = never> = Required<Omit<T, K>> & Pick<T, K>;

/** The shared options, checked and with their defaults filled in. */
export interface Settings {
  inputRate: number;
  sampleRate: number;
  resampler: Options.ResamplerName;
  input: Filled<Options.InputOptions>;
  stft: Filled<Options.StftOptions> & {
    /** Samples that one frame takes from the signal. */
    frameSize: number;
    /** Where the window starts in the frame. */
    windowStart: number;
  };
  padding: Filled<Options.PaddingOptions>;
  delta: Filled<Options.DeltaOptions>;
  tuningHz: number;
}

/** A family's part of the config. */
export interface FamilyOptions<Given = never, Known extends Settings = never> {
  /** Checks each of its keys by itself. */
  checks: Record<string, Check>;
  /** Checks how its options fit the rest, and returns them with their defaults. The result joins the settings. */
  resolve?(given: Given, settings: Known): object;
}

/** The check of a config that holds the shared options and those of these families. */
export function configCheck(families: readonly FamilyOptions[]): Check {
  return fields(Object.assign({}, sharedChecks, ...families.map(({ checks }) => checks)));
}

/** Checks a config for input at `inputRate` Hz and fills in its defaults. A family comes after those it builds on. */
export function resolveSettings(config: unknown, inputRate: number, families: readonly FamilyOptions[]): Settings {
  assertValid(inputRate, 'inputRate', checkRate);
  if (config !== undefined) assertValid(config, 'config', configCheck(families));
  // Copying through JSON drops `undefined` fields, and cuts the tie to arrays that the caller may change.
  const given: Options.SharedConfig = JSON.parse(JSON.stringify(config ?? {}));
  const settings = { ...given, ...resolveShared(given, inputRate) };
  for (const family of families) Object.assign(settings, family.resolve?.(given as never, settings as never));
  return settings;
}

/** Fills in the defaults of options that have each been checked. */
export function resolveShared(given: Options.SharedConfig, inputRate: number): Settings {
  const stft = resolveStft(given.stft ?? {});
  if ((given.modelInput?.samples?.normalize ?? 'none') !== 'none') {
    warn('Only modelInput normalises the samples, so these features differ from training. Call it on each clip.');
  }
  return {
    inputRate,
    sampleRate: given.sampleRate ?? inputRate,
    input: { scale: 1, preEmphasis: 0, downmix: 'mean', ...given.input },
    resampler: given.resampler ?? 'default',
    stft,
    padding: resolvePadding(given, stft),
    delta: { width: 9, method: 'savitzkyGolay', ...given.delta },
    tuningHz: given.tuningHz ?? 440,
  };
}

export function refuseUnused(value: unknown, path: string, reason: string): void {
  if (value !== undefined) refuse(`${path} has no effect ${reason}. Remove one of the two.`);
}

export function assertLength(value: unknown, path: string, length: number): void {
  if (Array.isArray(value) && value.length !== length) refuse(`${path} has ${value.length} values. Give ${length}.`);
}

/** Asserts the length of each array in a group of options. */
export function assertLengths(group: object | undefined, path: string, length: number): void {
  for (const [name, value] of Object.entries(group ?? {})) assertLength(value, `${path}.${name}`, length);
}

export function nextPowerOfTwo(size: number): number {
  return 2 ** Math.ceil(Math.log2(size));
}

function resolveStft(given: Options.StftOptions): Settings['stft'] {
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
  assertLength(window, 'stft.window', windowSize);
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

function resolvePadding(config: Options.SharedConfig, stft: Settings['stft']): Settings['padding'] {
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
