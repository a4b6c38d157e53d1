/** Finds where the frames lie in the clip, by laying the matrix's level over the clip's. */
import { analyze } from '../../clip/analyze.js';
import type { Clip } from './clip.js';
import type { Reading } from './reading.js';
import { cheapest, correlation, quantile, range } from './statistics.js';

/** A reading, with a rate at which its frames fall on whole samples. */
export interface Timing {
  reading: Reading;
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
const QUIET_SHARE = 0.15;
/** Beyond this, the matrix is not of this clip. */
const MAX_MISMATCH = 0.4;

/** The timings that fit about as well as the best one, in the order in which to try them. */
export function findTimings(clip: Clip, readings: readonly Reading[]): Timing[] {
  const levels = levelsOf(clip);
  const rates = [...new Set([clip.rate, ...USUAL_RATES])];
  const timings = readings.flatMap((reading) => rates.flatMap((rate) => bestTiming(clip, levels, reading, rate)));
  const least = Math.min(MAX_MISMATCH, ...timings.map(({ mismatch }) => mismatch));
  return timings.filter(({ mismatch }) => mismatch < Math.min(MAX_MISMATCH, 1.5 * least + 0.005));
}

/** The clip's level at any time in seconds: the mean of its bands in dB. */
function levelsOf({ samples, rate }: Clip): (seconds: number) => number {
  const stft = {
    windowSize: Math.round(LEVEL_WINDOW_SECONDS * rate),
    hopSize: Math.max(1, Math.round(LEVEL_HOP_SECONDS * rate)),
  };
  const mel = { bands: 24, maxHz: Math.min(8000, rate / 2) };
  const config = { stft, mel, mfcc: { count: 1 }, wholeClip: { mfccRange: 80 } };
  const { mfcc, info } = analyze(samples, rate, { features: ['mfcc'], config });
  const last = mfcc.data.length - 1;
  return (seconds) => mfcc.data[Math.max(0, Math.min(last, Math.round(seconds / info.hopDuration)))]!;
}

function bestTiming(clip: Clip, levelAt: (seconds: number) => number, reading: Reading, sampleRate: number): Timing[] {
  const frames = reading.levels.length;
  const length = (clip.samples.length * sampleRate) / clip.rate;
  const longestFrame = MAX_FRAME_SECONDS * sampleRate;
  const hops = range(
    Math.max(1, Math.floor((length - longestFrame) / frames)),
    Math.ceil((length + longestFrame / 4) / (frames - 1)),
  );
  const centres = range(-longestFrame / 8, longestFrame / 2, LEVEL_HOP_SECONDS * sampleRate);
  const picked = range(0, frames - 1, Math.ceil(frames / MAX_FRAMES));
  // Digital silence lies so far down that it would drown the rest.
  const known = picked.map((frame) => reading.levels[frame]!);
  const floor = quantile(known, QUIET_SHARE);
  const audible = picked.filter((frame) => reading.levels[frame]! > floor);
  const wanted = Float64Array.from(audible, (frame) => reading.levels[frame]!);

  const found = new Float64Array(audible.length);
  const timings = hops.flatMap((hopSize) =>
    centres.map((centre): Timing => {
      for (let at = 0; at < audible.length; at++) found[at] = levelAt((centre + audible[at]! * hopSize) / sampleRate);
      return { reading, sampleRate, hopSize, centre, mismatch: 1 - correlation(wanted, found) };
    }),
  );
  return cheapest(timings, ({ mismatch }) => mismatch);
}
