import { abortSignal, assertValid, callback, fields, number, refuse } from '../../config/check.js';

/** What counts as an utterance. The defaults suit a voice assistant. */
export interface UtteranceOptions {
  /** Speech starts where the feature `speech` reaches this: 0.01 to 1. Raise it in a noisy place. Default 0.5. */
  startThreshold?: number;
  /** It stops where the feature falls under this: up to `startThreshold`. Default 0.7 of `startThreshold`. */
  endThreshold?: number;
  /** Seconds without speech that end an utterance: 0 to 60. Default 0.7. */
  silenceSeconds?: number;
  /** Seconds of sound that are kept before the speech: 0 to 60. Default 0.3. */
  preRollSeconds?: number;
  /** Seconds of sound that are kept after it: up to `silenceSeconds`. Default 0.3, or `silenceSeconds` if less. */
  postRollSeconds?: number;
  /** An utterance with fewer seconds of speech than this is left out: 0 to 60. Default 0.15. */
  minSeconds?: number;
  /** An utterance that would be longer than this is split at its quietest moment: 0.1 to 600. Default 30. */
  maxSeconds?: number;
  /** Seconds of utterances that may wait for a busy loop, before the oldest are skipped: 0 to 3600. Default 300. */
  bufferSeconds?: number;
  /** Is called as soon as speech starts, with that time in seconds. It may still prove shorter than `minSeconds`. */
  onStart?: (time: number) => void;
  /** Is called once after each start, when the utterance has ended or proved too short, with the speech's end time. */
  onEnd?: (time: number) => void;
  /** Ends the loop at once, with no further utterance or call. The source runs on. */
  signal?: AbortSignal;
}

export type UtteranceSettings = Required<Omit<UtteranceOptions, 'onStart' | 'onEnd' | 'signal'>>;

const DEFAULTS = {
  startThreshold: 0.5,
  endThresholdShare: 0.7,
  silenceSeconds: 0.7,
  preRollSeconds: 0.3,
  postRollSeconds: 0.3,
  minSeconds: 0.15,
  maxSeconds: 30,
  bufferSeconds: 300,
};

const checkOptions = fields<UtteranceOptions>({
  startThreshold: number(0.01, 1),
  endThreshold: number(0, 1),
  silenceSeconds: number(0, 60),
  preRollSeconds: number(0, 60),
  postRollSeconds: number(0, 60),
  minSeconds: number(0, 60),
  maxSeconds: number(0.1, 600),
  bufferSeconds: number(0, 3600),
  onStart: callback,
  onEnd: callback,
  signal: abortSignal,
});

export function resolveSettings(options: UtteranceOptions): UtteranceSettings {
  assertValid(options, '', checkOptions);
  const {
    startThreshold = DEFAULTS.startThreshold,
    endThreshold = DEFAULTS.endThresholdShare * startThreshold,
    silenceSeconds = DEFAULTS.silenceSeconds,
    preRollSeconds = DEFAULTS.preRollSeconds,
    postRollSeconds = Math.min(DEFAULTS.postRollSeconds, silenceSeconds),
    minSeconds = DEFAULTS.minSeconds,
    maxSeconds = DEFAULTS.maxSeconds,
    bufferSeconds = DEFAULTS.bufferSeconds,
  } = options;

  if (endThreshold > startThreshold) {
    refuse(`endThreshold (${endThreshold}) is over startThreshold (${startThreshold}). Lower it.`);
  }
  if (postRollSeconds > silenceSeconds) {
    refuse(`postRollSeconds (${postRollSeconds}) is over silenceSeconds (${silenceSeconds}). Lower it.`);
  }
  if (preRollSeconds + minSeconds + postRollSeconds > maxSeconds) {
    refuse(
      `maxSeconds (${maxSeconds}) has no room for preRollSeconds (${preRollSeconds}), minSeconds (${minSeconds}) ` +
        `and postRollSeconds (${postRollSeconds}). Raise it, or lower those.`,
    );
  }
  return {
    startThreshold,
    endThreshold,
    silenceSeconds,
    preRollSeconds,
    postRollSeconds,
    minSeconds,
    maxSeconds,
    bufferSeconds,
  };
}
