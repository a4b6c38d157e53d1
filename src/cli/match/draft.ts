import type { PaddingOptions, StftOptions } from '../../config/types.js';
import type { MfccOptions } from '../../features/cepstrum/options.js';
import { resolveConfig } from '../../features/config.js';
import type { Config } from '../../features/index.js';
import { LOG_GAINS } from '../../features/mel/log-mel.js';
import type { LogEnergyOptions, WholeClipOptions } from '../../features/mel/options.js';
import type { Framing } from './framing.js';
import type { Guess } from './guess.js';
import type { Interpretation } from './interpretation.js';
import { cheapest } from './statistics.js';

/** How the logarithm treats faint bands. */
export interface Knee {
  floor?: number;
  offset?: number;
  /** A floor this far under the clip's maximum, in the features' unit. */
  range?: number;
  /** Whether the number is only where the knee was seen, and no round one. */
  isFitted?: boolean;
  /** Whether the floor is only the usual one, which the clip never reaches. */
  isAssumed?: boolean;
}

/** A guess, and a choice for everything that the judge could not see. */
export interface Draft {
  guess: Guess;
  framing: Framing;
  padMode: PaddingOptions['mode'];
  inputScale: number;
  stftScale: StftOptions['scale'];
  precision: StftOptions['precision'];
  /** The bands' unit, as a multiple of the natural logarithm. */
  gain: number;
  bias: number;
  knee: Knee;
  mfcc: Pick<MfccOptions, 'scaling' | 'lifter' | 'lifterOffset'>;
  /** Absent if the odd column is c0, or there is none. */
  energy: Pick<LogEnergyOptions, 'of' | 'floor'> | undefined;
  wholeClip: WholeClipOptions;
}

/** The logarithm of which `gain` is the simplest multiple. */
export function splitGain(gain: number): { type: keyof typeof LOG_GAINS; gain: number; isUsual: boolean } {
  const multiples = [1, 2, 0.5, 0.25, 0.1];
  const types = Object.keys(LOG_GAINS) as (keyof typeof LOG_GAINS)[];
  const usual = multiples.flatMap((multiple) => types.map((type) => ({ type, gain: multiple, isUsual: true })));
  const distance = (one: (typeof usual)[number]): number => Math.abs(Math.log((one.gain * LOG_GAINS[one.type]) / gain));
  const nearest = cheapest(usual, (one) => Number(distance(one).toFixed(6)))[0]!;
  return distance(nearest) < 0.003 ? nearest : { type: 'ln', gain: Number(gain.toPrecision(7)), isUsual: false };
}

export function toConfig(draft: Draft, { kind, columns }: Interpretation, inputRate: number): Config {
  const { guess, framing, knee, energy } = draft;
  const { sampleRate, fftSize, windowSize, hopSize, window, symmetric, removeDc, preEmphasis, oddColumn } = guess;
  const { bands, minHz, maxHz, scale, triangles, norm, exponent } = guess;
  const { type, gain } = splitGain(draft.gain);
  const config: Config = {
    sampleRate,
    resampler: sampleRate === inputRate ? undefined : guess.resampler,
    input: { scale: draft.inputScale, preEmphasis: guess.emphasisInFrame ? 0 : preEmphasis },
    stft: {
      ...{ fftSize, windowSize, hopSize, window, symmetric, removeDc },
      ...framing.stft,
      preEmphasis: guess.emphasisInFrame ? preEmphasis : 0,
      scale: draft.stftScale,
      precision: draft.precision,
    },
    padding: { mode: draft.padMode, ...framing.padding },
    mel: {
      bands,
      minHz,
      maxHz,
      scale,
      triangles,
      norm,
      exponent,
      lastBinHz: guess.lastBinAtNyquist ? sampleRate >> 1 : undefined,
    },
  };
  if (kind === 'mel') return config;
  config.compression = { type, gain, bias: draft.bias, floor: knee.floor, offset: knee.offset };
  config.wholeClip = { ...draft.wholeClip, [`${kind}Range`]: knee.range };
  if (energy) config.logEnergy = { ...energy, ...(kind === 'mfcc' ? { inMfcc: true } : { inLogMel: oddColumn }) };
  if (kind === 'mfcc')
    config.mfcc = { count: columns.length, ...draft.mfcc, c0: oddColumn === 'last' ? 'last' : 'first' };
  return config;
}

/** Those that a reader wants to see, even at their defaults. */
const ALWAYS_SHOWN = ['sampleRate', 'fftSize', 'hopSize', 'bands', 'type', 'count'];

/** The same config without the options that only repeat a default. */
export function withoutDefaults(config: Config, inputRate: number): Config {
  const lean: Record<string, unknown> = JSON.parse(JSON.stringify(config));
  const meaning = (): string => {
    const resolved = resolveConfig(lean, inputRate);
    return JSON.stringify(resolved, (_, value) =>
      value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value,
    );
  };
  const whole = meaning();
  for (const [name, group] of Object.entries(lean)) {
    if (typeof group !== 'object') continue;
    const needed = (key: string): boolean => {
      const before = lean[name];
      lean[name] = { ...(before as object), [key]: undefined };
      const isNeeded = ALWAYS_SHOWN.includes(key) || !hasMeaning(whole);
      lean[name] = before;
      return isNeeded;
    };
    const kept = Object.entries(group as object).filter(([key]) => needed(key));
    if (kept.length > 0) lean[name] = Object.fromEntries(kept);
    else delete lean[name];
  }
  return lean;

  function hasMeaning(wanted: string): boolean {
    try {
      return meaning() === wanted;
    } catch {
      // Without that option the others do not fit together.
      return false;
    }
  }
}
