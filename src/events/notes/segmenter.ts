import type { Moment } from './cues.js';
import { isHarmonic } from './intervals.js';
import type { Belief } from './network.js';
import { type NoteStart, SoundingNote } from './sounding.js';
import { isConvincing, mayBeSlip, weighNewcomer } from './starts.js';

export interface NoteListeners {
  start(note: NoteStart): unknown;
  end(note: NoteStart & { end: number }): void;
}

/** A note is opened when it is `minDuration` old, or this old if that is longer. It is told only at `minDuration`. */
const LATEST_OPENING = 0.03;
/** A pitch this near to the open note is the same. */
const SAME_SEMITONES = 0.8;
/** A moment that is this likely to belong to the next note would blur the open one. */
const BLURRING_PROBABILITY = 0.7;

/** A note outlasts a gap in its pitch, or a doubt that it still sounds, that is no longer than this. */
const GAP_SECONDS = 0.04;
const LEAST_SOUNDING = 0.15;

/** A *stray* pitch is one that the network is sure of, though no note accounts for it. If it lasts, it is a note. */
const STRAY_SURENESS = 0.6;
const STRAY_SOUNDING = 0.5;
const STRAY_SECONDS = 0.15;
/** While the note before rings on, a young note may read as a subharmonic. A stray harmonic is then its own pitch. */
const YOUNG_SECONDS = 0.2;
const REVEALING_SECONDS = 0.03;

/** Opens and closes notes, by what the network believes at each moment. */
export class NoteSegmenter {
  readonly #stepSeconds: number;
  readonly #minDuration: number;
  readonly #listeners: NoteListeners;
  #open: SoundingNote | undefined;
  /** Whether the listener knows of the open note. */
  #isTold = false;
  /** The last moment at which it sounded. */
  #heardAt = 0;
  #lastStart = Number.NEGATIVE_INFINITY;
  /** Notes never overlap, none is cut to less than `minDuration`, and none starts before the run. */
  #earliestStart: number | undefined;
  #onsetTime = Number.NEGATIVE_INFINITY;
  #straySince: number | undefined;

  constructor(stepSeconds: number, minDuration: number, listeners: NoteListeners) {
    this.#stepSeconds = stepSeconds;
    this.#minDuration = minDuration;
    this.#listeners = listeners;
  }

  /** Returns what the listener returned, if it was told of a start. */
  take(moment: Moment, belief: Belief): unknown {
    const { time } = moment;
    this.#earliestStart ??= Math.max(time, 0);
    if (moment.isOnset) this.#onsetTime = time;
    // It is NaN if the moment has no pitch of the latest note.
    const pitch = moment.pitch > 0 ? moment.pitch + belief.slip + belief.offset : Number.NaN;
    const interval = pitch - (this.#open?.pitch ?? Number.NaN);
    const isSame = Math.abs(interval) < SAME_SEMITONES;
    const newcomer = weighNewcomer(belief, time - this.#lastStart);
    const isOldEnough =
      newcomer.age >= Math.min(this.#minDuration, LATEST_OPENING) &&
      !mayBeSlip(newcomer, interval, time - this.#onsetTime);
    const straySeconds = this.#followStray(time, isSame ? Number.NaN : pitch, belief);

    if (pitch > 0 && isOldEnough && isConvincing(newcomer, belief.sureness, isSame)) {
      this.#begin(time - newcomer.age, moment, belief);
    } else if (straySeconds >= STRAY_SECONDS) {
      // A slow glide or swell has no moment at which a note begins, but it ends at one.
      this.#begin(time - straySeconds, moment, belief);
    } else if (moment.pitch > 0 && belief.sounding >= LEAST_SOUNDING) {
      this.#heardAt = time;
      if (newcomer.probability < BLURRING_PROBABILITY) this.#open?.take(moment, belief);
    } else if (time - this.#heardAt > GAP_SECONDS) {
      this.#close(time);
    }
    return this.#tell();
  }

  /** The run is over, or has a hole. */
  end(): void {
    this.#close(Number.POSITIVE_INFINITY);
    this.#earliestStart = undefined;
    this.#straySince = undefined;
  }

  /** For how many seconds there has been a stray pitch. */
  #followStray(time: number, pitch: number, { sureness, sounding }: Belief): number {
    const isStray = pitch > 0 && sureness >= STRAY_SURENESS && sounding >= STRAY_SOUNDING;
    this.#straySince = isStray ? (this.#straySince ?? time) : undefined;
    if (this.#straySince === undefined) return 0;

    const seconds = time - this.#straySince;
    const open = this.#open;
    const isYoung = open && this.#straySince - open.start < YOUNG_SECONDS;
    if (isYoung && seconds >= REVEALING_SECONDS && isHarmonic(pitch - open.pitch)) open.forgetPitch();
    return seconds;
  }

  #begin(estimate: number, moment: Moment, belief: Belief): void {
    const start = Math.max(estimate, this.#earliestStart!);
    this.#close(start);
    this.#open = new SoundingNote(start, moment, belief);
    this.#isTold = false;
    this.#heardAt = moment.time;
    this.#lastStart = start;
    this.#earliestStart = start + this.#stepSeconds;
    this.#straySince = undefined;
  }

  #tell(): unknown {
    const open = this.#open;
    if (!open || this.#isTold || this.#heardAt - open.start < this.#minDuration) return undefined;
    this.#isTold = true;
    this.#earliestStart = open.start + this.#minDuration;
    return this.#listeners.start(open.describe());
  }

  /** Ends the open note after it was last heard, and by `time` at the latest. */
  #close(time: number): void {
    const open = this.#open;
    this.#open = undefined;
    if (!open || !this.#isTold) return;
    const end = Math.min(this.#heardAt + this.#stepSeconds / 2, time);
    this.#earliestStart = end;
    this.#listeners.end({ ...open.describe(), end });
  }
}
