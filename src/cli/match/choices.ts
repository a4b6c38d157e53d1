/** The alternatives for each part of a draft. They are told apart on the real pipeline. */
import { analyze } from '../../clip/analyze.js';
import { LOG_GAINS } from '../../features/mel/log-mel.js';
import { FLOAT32_EPSILON } from '../../presets/arguments.js';
import { type Draft, type Knee, splitGain, toConfig } from './draft.js';
import type { Framing } from './framing.js';
import type { Guess } from './guess.js';
import { oddColumnOf, plateauOf } from './interpretation.js';
import type { Judge } from './judge.js';
import { roundings } from './round.js';
import { cheapest, maxOf, mean, median, range } from './statistics.js';

export type Choice = (judge: Judge, draft: Draft) => Partial<Draft>[];

const USUAL_FLOORS = [1e-10, FLOAT32_EPSILON, 1e-5, 2 ** -52];
const LIBROSA_AMPLITUDE_FLOOR = 1e-5;
const TORCHAUDIO_ENERGY_FLOOR = 1;
const USUAL_RANGE_DB = 80;
const MAX_LIFTER = 100;

export function firstDraft(judge: Judge, guess: Guess, framing: Framing): Draft {
  const { kind } = judge.interpretation;
  const slopes = judge.verdict(guess).columns.map(({ slope, error }) => (error >= 0 ? slope : Number.NaN));
  const lifting = kind === 'mfcc' ? fitLifter(slopes) : { gain: median(slopes.filter(Number.isFinite)), mfcc: {} };
  return {
    guess,
    framing,
    padMode: 'zeros',
    inputScale: 1,
    stftScale: 1,
    precision: 'single',
    gain: Math.abs(lifting.gain) || 1,
    bias: 0,
    // Filters that bend in mel are Kaldi's, and so is this floor, whether or not the clip reaches it.
    knee: guess.triangles === 'mel' ? { floor: FLOAT32_EPSILON } : {},
    mfcc: lifting.mfcc,
    energy: kind === 'logMel' && guess.oddColumn !== 'none' ? { of: 'frame' } : undefined,
    wholeClip: {},
  };
}

/** Explains the slopes of c1, c2, … as one gain times a lifter. */
function fitLifter(slopes: readonly number[]): Pick<Draft, 'gain' | 'mfcc'> {
  const fits = range(0, MAX_LIFTER).flatMap((lifter) =>
    ([0, 1] as const).map((lifterOffset) => {
      const lifts = slopes.map((_, index) =>
        lifter ? 1 + (lifter / 2) * Math.sin((Math.PI * (index + 1 + lifterOffset)) / lifter) : 1,
      );
      const gain = median(slopes.map((slope, index) => slope / lifts[index]!).filter(Number.isFinite));
      const error = mean(slopes.map((slope, index) => Math.abs(slope - gain * lifts[index]!) || 0));
      return { gain, mfcc: { lifter, lifterOffset }, error };
    }),
  );
  // A lifter of 1 does nothing either, so the first of the good fits wins.
  const least = cheapest(fits, ({ error }) => error)[0]!.error;
  const { gain, mfcc } = fits.find(({ error }) => error <= 1.01 * least)!;
  return { gain, mfcc };
}

const norm: Choice = (_, { guess }) => (['area', 'none', 1, 2] as const).map((norm) => ({ guess: { ...guess, norm } }));

const levels: Choice = (_, { guess }) => [
  ...[1, 32768, 32767].map((inputScale) => ({ inputScale, stftScale: 1 })),
  ...(['window', guess.fftSize ** -0.5] as const).map((stftScale) => ({ inputScale: 1, stftScale })),
];

/** Each alternative of `choice` at each level, for a choice that can make up for a wrong level. */
function withLevels(choice: Choice): Choice {
  return (judge, draft) =>
    choice(judge, draft).flatMap((change) => levels(judge, draft).map((level) => ({ ...change, ...level })));
}

/** A fitted number can make up for a wrong level or norm. Then the knee must change with them, or nothing gains. */
const levelsAndKnee: Choice = (judge, draft) => {
  const { guess, bias } = draft;
  if (!draft.knee.isFitted && bias === 0) return [];
  const unscaled = { inputScale: 1, stftScale: 1 };
  const norms = (['area', 'none'] as const).map((norm) => ({ ...unscaled, guess: { ...guess, norm } }));
  const changes = [...levels(judge, draft), ...norms];
  return changes.flatMap((change) => knee(judge, { ...draft, ...change }).map((one) => ({ ...change, ...one })));
};

const dctScaling: Choice = ({ interpretation }, { guess, gain, mfcc }) => {
  if (interpretation.kind !== 'mfcc') return [];
  const sizeOf = (scaling: Draft['mfcc']['scaling']): number => (scaling === 'none' ? Math.sqrt(2 * guess.bands) : 1);
  const scalings = ['ortho', 'htk', 'none'] as const;
  return scalings.map((scaling) => ({
    mfcc: { ...mfcc, scaling },
    gain: (gain * sizeOf(mfcc.scaling)) / sizeOf(scaling),
  }));
};

const energy: Choice = ({ interpretation }, { guess }) => {
  if (guess.oddColumn === 'none') return [];
  const plateau = plateauOf(oddColumnOf(interpretation, guess.oddColumn));
  const seen = plateau === undefined ? [] : [Number(Math.exp(plateau).toPrecision(4))];
  const floors = [FLOAT32_EPSILON, TORCHAUDIO_ENERGY_FLOOR, ...seen].filter((floor) => floor > 1e-30 && floor < 1e12);
  const energies = (['frame', 'windowed', 'spectrum'] as const).flatMap((of) =>
    floors.map((floor) => ({ energy: { of, floor } })),
  );
  return interpretation.kind === 'mfcc' ? [{ energy: undefined }, ...energies] : energies;
};

const wholeClip: Choice = ({ interpretation }, draft) => {
  if (interpretation.kind === 'mel') return [];
  const isCentred = Math.abs(mean(interpretation.columns.map(mean))) < 1e-3;
  const standardised = (['columns', 'all'] as const).flatMap((normalize) =>
    (['sample', 'population'] as const).map((deviation) => ({ wholeClip: { normalize, deviation }, gain: 1 })),
  );
  const centring = [{ wholeClip: { normalize: 'columnMeans' as const }, gain: draft.gain }, ...standardised];
  return [{ wholeClip: {} }, { wholeClip: { relativeToMax: true } }, ...(isCentred ? centring : [])];
};

/** librosa's `top_db` in the features' unit, by the gain as it will be printed: the fitted one would give 79.99999. */
function usualRange(gain: number): number {
  const printed = splitGain(gain);
  return Number(((printed.gain * LOG_GAINS[printed.type] * USUAL_RANGE_DB) / LOG_GAINS.db).toPrecision(7));
}

/** The usual floors, and whichever floor, offset or range would put the knee where it was seen. */
const knee: Choice = ({ clip, interpretation }, draft) => {
  if (interpretation.kind === 'mel') return [];
  const { guess, gain } = draft;
  const peakOf = (one: Draft): number => {
    const config = toConfig(one, interpretation, clip.rate);
    return maxOf(analyze(clip.samples, clip.rate, { features: ['mel'], config }).mel.data);
  };
  const peak = peakOf(draft);
  // Natural logarithms from the peak down to the knee. The judge sees a plateau's edge, and a floor under the DCT.
  const depths = [Math.log(peakOf({ ...draft, inputScale: 1, stftScale: 1 }) / guess.fftSize) - guess.kneeLevel];
  if (interpretation.plateau !== undefined) {
    const regular = interpretation.columns.slice(
      Number(guess.oddColumn === 'first'),
      guess.oddColumn === 'last' ? -1 : undefined,
    );
    depths.unshift((Math.max(...regular.map(maxOf)) - interpretation.plateau) / gain);
  }
  const seen = depths.filter((depth) => depth > 0 && depth < 60);
  const ranges = [usualRange(gain), USUAL_RANGE_DB, ...seen.flatMap((depth) => roundings(gain * depth, 1, 1))];
  const values = seen.map((depth) => peak * Math.exp(-depth));
  const short = values.flatMap((value) => [
    Number(value.toPrecision(1)),
    Number(value.toPrecision(2)),
    2 ** Math.round(Math.log2(value)),
  ]);
  const exact = values.map((value) => Number(value.toPrecision(5)));
  const knees: Knee[] = [
    ...[...USUAL_FLOORS, ...short].map((floor) => ({ floor })),
    ...[...new Set(ranges.map((value) => Number(value.toPrecision(7))))].map((range) => ({ range })),
    ...[1e-6, ...short].map((offset) => ({ offset })),
    ...exact.map((value) => ({ [guess.knee]: value, isFitted: true })),
  ];
  return knees.map((knee) => ({ knee }));
};

export const PAD_MODES = ['zeros', 'reflect', 'mirror', 'edge'] as const;
const padMode: Choice = () => PAD_MODES.map((padMode) => ({ padMode }));
const precision: Choice = () => [{ precision: 'single' }, { precision: 'double' }];
/** Removing a frame's mean may change only the quiet frames, which the judge did not see. */
const removeDc: Choice = (_, { guess }) => [{ guess: { ...guess, removeDc: !guess.removeDc } }];
/** A band of one bin has no shape, so the judge could not see where its corners are or how its sides bend. */
const triangles: Choice = (_, { guess }) =>
  (['hz', 'mel'] as const).map((triangles) => ({ guess: { ...guess, triangles } }));
const emphasis: Choice = (_, { guess }) =>
  guess.preEmphasis ? [true, false].map((emphasisInFrame) => ({ guess: { ...guess, emphasisInFrame } })) : [];

/** The choices that say how each frame is made. */
export const FRAME_CHOICES: readonly Choice[] = [
  norm,
  triangles,
  dctScaling,
  energy,
  levels,
  padMode,
  knee,
  levelsAndKnee,
  withLevels(norm),
  withLevels(dctScaling),
  removeDc,
  emphasis,
  precision,
];

export const CHOICES: readonly Choice[] = [wholeClip, ...FRAME_CHOICES];

/** Decibels of amplitude are mostly librosa's `amplitude_to_db`. */
const amplitudeFloor: Choice = ({ interpretation }, { guess, gain, knee }) => {
  const printed = splitGain(gain);
  const isAmplitudeDb =
    interpretation.kind !== 'mel' && guess.exponent === 1 && printed.type === 'db' && printed.gain === 2;
  const hasShown = knee.floor !== undefined || knee.offset !== undefined;
  return isAmplitudeDb && !hasShown ? [{ knee: { ...knee, floor: LIBROSA_AMPLITUDE_FLOOR, isAssumed: true } }] : [];
};

/** What most scripts do. These win wherever the clip cannot tell. */
export const HABITS: readonly Choice[] = [
  () => [{ inputScale: 1, stftScale: 1 }],
  // Filters that bend in mel are Kaldi's, which mirrors where it pads.
  (_, { guess, framing }) => (guess.triangles === 'mel' && framing.padding ? [{ padMode: 'mirror' }] : []),
  (_, { energy }) => (energy ? [{ energy: { ...energy, floor: TORCHAUDIO_ENERGY_FLOOR } }] : []),
  amplitudeFloor,
  // 80 dB under one clip's peak may by chance be a round number.
  (_, { knee, gain }) =>
    knee.floor && !USUAL_FLOORS.includes(knee.floor) ? [{ knee: { range: usualRange(gain) } }] : [],
];
