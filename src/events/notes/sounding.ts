import type { Moment } from './cues.js';
import type { Belief } from './network.js';
import { NotePitches } from './pitches.js';

/** A note, as far as it is known when it begins. */
export interface NoteStart {
  /** Seconds, on the clock of the frames' `time`. */
  start: number;
  /** The nearest MIDI number, where 69 is A4. */
  note: number;
  /** Hundredths of a semitone above `note`, from −50 to 50. */
  cents: number;
  /** A MIDI velocity. It runs from 1 to 127 as the note's highest `rms` runs from −60 to 0 dB. */
  velocity: number;
}

/** A note's first moments hold a scoop, or still the note before. Until later ones come, the network's guess stands. */
const ENTRY_SECONDS = 0.07;
const LEAST_SETTLED_STEPS = 3;
/** A pitch that moves by less in a step has settled, however soon. */
const STEADY_SEMITONES = 0.05;
/** A moment that the network would move by more than this is on its way to the next note, or is an error. */
const WIDEST_OFFSET = 1.5;
/** A later guess has heard more, so it wins even if it is this much less sure. */
const LATER_SURENESS = 0.1;
const SOFTEST_DB = -60;

/** Gathers the pitch and the level of one note. */
export class SoundingNote {
  readonly start: number;
  /** The network's surest guess of the pitch, and how sure it was. */
  #guess = 0;
  #sureness = 0;
  #settled = new NotePitches();
  #lastPitch = 0;
  #peakDb = Number.NEGATIVE_INFINITY;

  /** The first moment must have a pitch that is the note's. */
  constructor(start: number, moment: Moment, belief: Belief) {
    this.start = start;
    this.take(moment, belief);
  }

  take({ time, pitch, levelDb }: Moment, { slip, offset, sureness }: Belief): void {
    this.#peakDb = Math.max(this.#peakDb, levelDb);
    if (Number.isNaN(slip)) return;
    if (sureness > this.#sureness - LATER_SURENESS) {
      this.#guess = pitch + slip + offset;
      this.#sureness = sureness;
    }
    const isSteady = Math.abs(pitch - this.#lastPitch) < STEADY_SEMITONES;
    this.#lastPitch = pitch;
    const hasEntered = isSteady || time - this.start > ENTRY_SECONDS;
    if (hasEntered && Math.abs(offset) < WIDEST_OFFSET) this.#settled.add(pitch + slip);
  }

  get pitch(): number {
    return this.#settled.count < LEAST_SETTLED_STEPS ? this.#guess : this.#settled.centre;
  }

  /** The pitches so far were a mixture's, and not the note's own. */
  forgetPitch(): void {
    this.#settled = new NotePitches();
    this.#sureness = 0;
  }

  describe(): NoteStart {
    const { start, pitch } = this;
    const note = Math.round(pitch);
    const loudness = Math.min(Math.max(1 - this.#peakDb / SOFTEST_DB, 0), 1);
    return { start, note, cents: 100 * (pitch - note), velocity: 1 + Math.round(126 * loudness) };
  }
}
