import type { Frame } from '../../features/frame.js';
import type { OwnedFloats } from '../../owned-floats.js';
import type { Detector, RunInfo } from '../detector.js';
import { findQuietestCut, type Hop, joinHops } from './hops.js';
import type { UtteranceSettings } from './options.js';

/** A stretch of speech, with a little of the sound before and after it. No two overlap. */
export interface Utterance {
  /** Of its first sample, in seconds: on the context's clock when live, otherwise from the source's first sample. */
  start: number;
  /** Just after its last sample, in seconds. */
  end: number;
  /** Mono, in ±1. They belong to whoever receives them. */
  samples: OwnedFloats;
  /** Hz: the source's `info.sampleRate`. */
  sampleRate: number;
  /** It was split because of `maxSeconds`, and the next utterance begins with the very next sample. */
  continues: boolean;
  /** Seconds of its samples that are zeros, because this thread fell behind and lost their frames. */
  lostSeconds: number;
  /** The utterances just before this one that the loop came too late for, or that `reset()` discarded. */
  skipped: number;
}

export type SpeechFeature = 'speech' | 'samples';

/** What a segmenter tells its owner. */
export interface SegmenterOutput {
  emit(utterance: Omit<Utterance, 'skipped'>): void;
  onStart(time: number): void;
  onEnd(time: number): void;
  /** Someone is waiting for `onStart`. */
  isStartUrgent: boolean;
}

/** From the start of speech to `onStart`, at most. */
const START_DEADLINE_SECONDS = 0.15;
/** Of that, what the network needs to hear speech, and a message to cross threads. */
const REACTION_SECONDS = 0.07;
/** A cut is judged by this much sound on each side, so that a pause beats the closure of a 'p' or a 't'. */
const CUT_REACH_SECONDS = 0.06;
/** The part before a cut is at least this share of `maxSeconds`. */
const SHORTEST_PART_SHARE = 0.25;

/** Cuts one run of frames into utterances. It counts in hops. */
export class Segmenter implements Detector<SpeechFeature> {
  readonly #info: RunInfo<SpeechFeature>;
  readonly #settings: UtteranceSettings;
  readonly #output: SegmenterOutput;
  readonly #lengths: Lengths;
  /** The open utterance so far, or else the pre-roll of the next. */
  readonly #hops: Hop[] = [];
  /** Just after the newest hop, in seconds. */
  #endTime = 0;
  #isOpen = false;
  /** Of the open utterance, the parts that were split off included. */
  #speechHops = 0;
  #hasBeenSplit = false;
  /** Since the open utterance's last speech. */
  #quietHops = 0;

  constructor(info: RunInfo<SpeechFeature>, settings: UtteranceSettings, output: SegmenterOutput) {
    this.#info = info;
    this.#settings = settings;
    this.#output = output;
    this.#lengths = countHops(info, settings);
  }

  /** Until the next thing could happen that someone is waiting for. */
  get batchSeconds(): number {
    const { hopDuration, latency, features } = this.#info;
    if (this.#isOpen || !this.#output.isStartUrgent) return (this.#lengths.silence - this.#quietHops) * hopDuration;
    return START_DEADLINE_SECONDS - REACTION_SECONDS - latency - features.speech.lag;
  }

  take({ time, speech, samples }: Frame<SpeechFeature>): void {
    const { startThreshold, endThreshold } = this.#settings;
    const wasSpeech = this.#isOpen && this.#quietHops === 0;
    this.#endTime = time - this.#info.firstTime + this.#info.hopDuration;
    this.#add({ samples: samples.slice(), isSpeech: speech >= (wasSpeech ? endThreshold : startThreshold) });
  }

  /** Lost frames count as silence. Of a long gap, only the two ends can be part of an utterance. */
  lose(frames: number): void {
    const { silence, preRoll } = this.#lengths;
    for (let count = Math.min(frames, silence + preRoll); count > 0; count--) {
      this.#endTime += this.#info.hopDuration;
      this.#add({ samples: undefined, isSpeech: false });
    }
  }

  end(): void {
    if (this.#isOpen) this.#close();
  }

  #add(hop: Hop): void {
    this.#hops.push(hop);
    if (hop.isSpeech) {
      this.#speechHops++;
      this.#quietHops = 0;
      if (!this.#isOpen) this.#open();
      this.#splitToFit(0);
    } else if (this.#isOpen) {
      this.#quietHops++;
      if (this.#quietHops >= this.#lengths.silence) this.#close();
    }
    if (!this.#isOpen) this.#hops.splice(0, this.#hops.length - this.#lengths.preRoll);
  }

  #open(): void {
    this.#isOpen = true;
    this.#output.onStart(this.#speechTime(0));
  }

  #close(): void {
    const speechEnd = this.#speechTime(this.#quietHops - 1);
    if (this.#hasBeenSplit || this.#speechHops >= this.#lengths.min) {
      const spareHops = this.#countSpareHops();
      this.#splitToFit(spareHops);
      this.#emit(this.#hops.length - spareHops, false);
    }
    this.#isOpen = false;
    this.#hasBeenSplit = false;
    this.#speechHops = 0;
    this.#quietHops = 0;
    this.#output.onEnd(speechEnd);
  }

  /** The silence after the post-roll. Lost hops are never spare: they may have held speech, so they must be reported. */
  #countSpareHops(): number {
    const limit = this.#quietHops - this.#lengths.postRoll;
    let count = 0;
    while (count < limit && this.#hops.at(-1 - count)!.samples) count++;
    return count;
  }

  /** Gives out parts until the rest is short enough, not counting its newest `spareHops`. */
  #splitToFit(spareHops: number): void {
    const hops = this.#hops;
    const { max, shortestPart, cutReach } = this.#lengths;
    while (hops.length - spareHops > max) {
      // Where it can be done, both parts get some speech: a recogniser invents words for silence.
      const firstSpeech = hops.findIndex(({ isSpeech }) => isSpeech);
      const lastSpeech = hops.length - this.#quietHops - 1;
      const last = lastSpeech > 0 ? Math.min(max, lastSpeech) : max;
      const first = Math.min(Math.max(shortestPart, firstSpeech + 1), last);
      this.#emit(findQuietestCut(hops, first, last, cutReach), true);
      this.#hasBeenSplit = true;
    }
  }

  /** Gives out the oldest hops. */
  #emit(count: number, continues: boolean): void {
    const { hopDuration, sampleRate, features } = this.#info;
    const startSample = Math.max(0, Math.round((this.#endTime - this.#hops.length * hopDuration) * sampleRate));
    const hops = this.#hops.splice(0, count);
    const samples = joinHops(hops, features.samples.width);
    this.#output.emit({
      start: startSample / sampleRate,
      end: (startSample + samples.length) / sampleRate,
      samples,
      sampleRate,
      continues,
      lostSeconds: hops.filter((hop) => !hop.samples).length * hopDuration,
    });
  }

  /** The time of the sound that `speech` described, so many hops before the newest. */
  #speechTime(hopsAgo: number): number {
    const { hopDuration, firstTime, features } = this.#info;
    return Math.max(0, this.#endTime - (hopsAgo + 1) * hopDuration + firstTime - features.speech.lag);
  }
}

type Lengths = ReturnType<typeof countHops>;

/** The settings' lengths in hops. */
function countHops({ hopDuration, firstTime, features }: RunInfo<SpeechFeature>, settings: UtteranceSettings) {
  // Without the margin, a rounding error would make 0.3 s into 31 hops of 0.01 s.
  const atLeast = (seconds: number): number => Math.max(0, Math.ceil(seconds / hopDuration - 1e-6));
  const atMost = (seconds: number): number => Math.max(1, Math.floor(seconds / hopDuration + 1e-6));
  /** Seconds by which the sound that a frame's `speech` describes lies before the frame's `samples`. */
  const delay = features.speech.lag - firstTime;
  const postRoll = atLeast(settings.postRollSeconds - delay);
  return {
    // With one hop at least, a loss just before the speech is always reported.
    preRoll: Math.max(1, atLeast(settings.preRollSeconds + delay)),
    postRoll,
    silence: Math.max(1, postRoll, atLeast(settings.silenceSeconds)),
    min: atLeast(settings.minSeconds),
    max: atMost(settings.maxSeconds),
    shortestPart: atMost(SHORTEST_PART_SHARE * settings.maxSeconds),
    cutReach: atLeast(CUT_REACH_SECONDS),
  };
}
