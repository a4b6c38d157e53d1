/** Finds where the frames lie in the clip, by laying the matrix's level over the clip's. */
import { analyze } from '../../clip/analyze.js';
import type { Config } from '../../features/index.js';
import { FLOAT32_EPSILON } from '../../presets/arguments.js';
import type { Clip } from './clip.js';
import { type Interpretation, regularColumns } from './interpretation.js';
import { cheapest, correlation, median, quantile, range, smallest } from './statistics.js';

/** An interpretation, with a rate at which its frames fall on whole samples. */
export interface FrameTiming {
  interpretation: Interpretation;
  sampleRate: number;
  hopSize: number;
  /** Samples from the clip's start to the middle of frame 0. */
  centre: number;
  /** 1 minus the correlation of the two levels. */
  mismatch: number;
}

const USUAL_RATES = [16000, 22050, 8000, 24000, 44100, 48000, 32000, 11025];
const LEVEL_HOP_SECONDS = 0.002;
const LEVEL_WINDOW_SECONDS = 0.032;
/** The longest frame that is sought. */
export const MAX_FRAME_SECONDS = 0.26;
/** More frames than this tell no more about the timing. */
const MAX_FRAMES = 400;
const LEAST_ENERGY = 1e-10;
/** A slope depends much on where the bands end. */
const TILT_TOPS_HZ = [2000, 2800, 4000, 5600, 8000];
const QUIET_SHARE = 0.15;
/** Beyond this, the matrix is not of this clip. */
const MAX_MISMATCH = 0.4;

/** The timings that fit about as well as the best one, in the order in which to try them. */
export function findTimings(clip: Clip, interpretations: readonly Interpretation[]): FrameTiming[] {
  const tracks = tracksOf(clip);
  const rates = [...new Set([clip.rate, ...USUAL_RATES])];
  const timings = interpretations.flatMap((interpretation) => {
    const pairs = pairsOf(interpretation, tracks);
    return rates.flatMap((rate) => {
      const found = pairs.flatMap((pair) => bestTiming(clip, pair, interpretation, rate));
      return cheapest(found, ({ mismatch }) => mismatch);
    });
  });
  const least = Math.min(MAX_MISMATCH, ...timings.map(({ mismatch }) => mismatch));
  return timings.filter(({ mismatch }) => mismatch < Math.min(MAX_MISMATCH, 1.5 * least + 0.005));
}

/** Something about the clip at any time in seconds. */
type Track = (seconds: number) => number;

interface ClipTracks {
  /** The mean of the clip's bands in dB. */
  level: Track;
  logEnergy: Track;
  /** Analyses the clip for the slope of Kaldi's bands up to this frequency. Few interpretations need it. */
  tiltUpTo(maxHz: number): Track;
}

/** A value for each of the user's frames, and a track that should rise and fall with it. */
type TrackPair = [values: Float64Array, track: Track];

function pairsOf({ kind, levels, columns, oddColumn }: Interpretation, tracks: ClipTracks): TrackPair[] {
  if (kind !== 'mfcc') return [[levels, tracks.level]];
  // The frame's energy may stand in the place of c0, and may have a floor that hides most of it.
  const isHidden = median(levels) === smallest(levels);
  if (isHidden) return TILT_TOPS_HZ.map((maxHz) => [regularColumns(columns, oddColumn)[0]!, tracks.tiltUpTo(maxHz)]);
  return [
    [levels, tracks.level],
    [levels, tracks.logEnergy],
  ];
}

function tracksOf({ samples, rate }: Clip): ClipTracks {
  const stft = {
    windowSize: Math.round(LEVEL_WINDOW_SECONDS * rate),
    hopSize: Math.max(1, Math.round(LEVEL_HOP_SECONDS * rate)),
  };
  const mel = { bands: 24, maxHz: Math.min(8000, rate / 2) };
  const config = { stft, mel, mfcc: { count: 1 }, wholeClip: { mfccRange: 80 } };
  const { mfcc, energy, info } = analyze(samples, rate, { features: ['mfcc', 'energy'], config });
  const overTime = (values: Float32Array): Track => {
    const last = values.length - 1;
    return (seconds) => values[Math.max(0, Math.min(last, Math.round(seconds / info.hopDuration)))]!;
  };
  const tiltUpTo = (maxHz: number): Track => {
    const kaldiConfig: Config = {
      stft: { ...stft, preEmphasis: 0.97 },
      mel: { bands: 24, maxHz: Math.min(maxHz, rate / 2), scale: 'htk', norm: 'none' },
      compression: { type: 'ln', floor: FLOAT32_EPSILON },
      mfcc: { count: 2 },
    };
    const { data } = analyze(samples, rate, { features: ['mfcc'], config: kaldiConfig }).mfcc;
    return overTime(data.filter((_, at) => at % 2 === 1));
  };
  return {
    level: overTime(mfcc.data),
    tiltUpTo,
    logEnergy: overTime(energy.data.map((value) => Math.log(value + LEAST_ENERGY))),
  };
}

function bestTiming(
  clip: Clip,
  [values, track]: TrackPair,
  interpretation: Interpretation,
  sampleRate: number,
): FrameTiming[] {
  const frames = values.length;
  const length = (clip.samples.length * sampleRate) / clip.rate;
  const longestFrame = MAX_FRAME_SECONDS * sampleRate;
  const hops = range(
    Math.max(1, Math.floor((length - longestFrame) / frames)),
    Math.ceil((length + longestFrame / 4) / (frames - 1)),
  );
  const centres = range(-longestFrame / 8, longestFrame / 2, LEVEL_HOP_SECONDS * sampleRate);
  const picked = range(0, frames - 1, Math.ceil(frames / MAX_FRAMES));
  // Digital silence lies so far down that it would drown the rest.
  const known = picked.map((frame) => values[frame]!);
  const floor = quantile(known, QUIET_SHARE);
  const audible = picked.filter((frame) => values[frame]! > floor);
  const wanted = Float64Array.from(audible, (frame) => values[frame]!);

  const found = new Float64Array(audible.length);
  const timings = hops.flatMap((hopSize) =>
    centres.map((centre): FrameTiming => {
      for (let at = 0; at < audible.length; at++) found[at] = track((centre + audible[at]! * hopSize) / sampleRate);
      return { interpretation, sampleRate, hopSize, centre, mismatch: 1 - correlation(wanted, found) };
    }),
  );
  return cheapest(timings, ({ mismatch }) => mismatch);
}
