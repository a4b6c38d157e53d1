import type { Frame } from '../../features/frame.js';
import type { Detector, RunInfo } from '../detector.js';
import { NoteEnvelope } from './envelope.js';
import { NotePitches } from './pitches.js';

export type NoteFeature = 'note' | 'onset' | 'rms';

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

export interface NoteListeners {
  start(note: NoteStart): unknown;
  end(note: NoteStart & { end: number }): void;
}

/** A frame further than this from the open note's pitch may belong to the next note. */
const NOTE_SEMITONES = 0.4;
/** A new pitch has settled when its frames lie this near to the newest. */
const SETTLED_SEMITONES = 0.8;
/** The least interval between the centres of two notes. */
const STEP_SEMITONES = 0.5;

/** A note's first frames hold a scoop, or still the note before. They stand for its pitch only until later ones come. */
const ENTRY_SECONDS = 0.07;
/** Until a note is this old, it follows any glide. */
const YOUNG_SECONDS = 0.2;
/** No glide moves this fast. */
const LEAP_SEMITONES_PER_SECOND = 45;

/** A vibrato may reach so many times the note's spread beyond a step, but no further than this in all. */
const VIBRATO_SPREADS = 6;
const WIDEST_SWING_SEMITONES = 1.9;
/** A pitch within that reach must stay for longer than a vibrato's swing, or less after an onset or a dip in level. */
const SWING_SECONDS = 0.14;
const ANNOUNCED_SWING_SECONDS = 0.075;

/** From this interval on, a leap with no onset may be the pitch slipping by an octave. It must hold for longer. */
const SLIP_SEMITONES = 11.5;
const SLIP_SECONDS = 0.09;
/** While the note before rings on, the pitch may stay at that note, or be a subharmonic of both, for this long. */
const HIDDEN_SECONDS = 0.2;
const MIXTURE_SECONDS = 0.3;

/** A note starts at most this long before its pitch settles, unless an onset or a stroke says otherwise. */
const GLIDE_SECONDS = 0.05;
/** A new pitch takes this long to outweigh the old one, and an attack may have no pitch for this long. */
const TAKEOVER_SECONDS = 0.01;
const ATTACK_SECONDS = 0.085;
/** An onset this much quieter than its note is a consonant's. The note starts with the vowel, or just before. */
const CONSONANT_DB = 10;
const CONSONANT_SECONDS = 0.04;
/** No second stroke comes this soon. */
const STROKE_SECONDS = 0.09;

/** A note outlasts a gap in its pitch that is no longer than this. */
const GAP_SECONDS = 0.03;
/** A pitch that returns after its note has ended, this near to that note's level, is a new note. */
const RETURN_DB = 8;
/** What is this much quieter than the note before, and follows it this soon, is its echo, unless it is struck. */
const ECHO_DB = 18;
const ECHO_SECONDS = 0.5;

const SOFTEST_DB = -60;
const SILENT_RMS = 1e-10;

interface Moment {
  time: number;
  pitch: number;
  levelDb: number;
}

/** The latest note. It is kept after its end, so that its tail does not count as another. */
interface Sounding {
  start: number;
  isOpen: boolean;
  /** Whether `pitches` holds only frames of the entry. */
  isEntering: boolean;
  /** Two notes that sound together repeat at a common subharmonic, which its pitch may be. */
  mayBeMixture: boolean;
  peakDb: number;
  pitches: NotePitches;
  envelope: NoteEnvelope;
}

/** A pitch that may be the next note. */
interface Rival {
  pitches: NotePitches;
  /** For how long it has held. */
  seconds: number;
  /** Semitones above the latest note. NaN if there is none. */
  interval: number;
  /** When the pitch set out for it. */
  leftAt: number;
  /** Whether it has an onset. */
  isMarked: boolean;
}

/**
 * Cuts a run of frames into notes. A frame either continues the latest note, or joins the *departure*: the frames
 * since the pitch left that note, or since a new stroke. A departure that settles on a pitch is the next note.
 */
export class NoteDetector implements Detector<NoteFeature> {
  readonly batchSeconds = 0;
  readonly #hop: number;
  readonly #pitchLag: number;
  readonly #onsetLag: number;
  readonly #minDuration: number;
  readonly #listeners: NoteListeners;
  /** Notes never overlap, and none starts before the run. */
  #earliestStart = Number.NaN;
  #latest: Sounding | undefined;
  #departure: Moment[] = [];
  #previous: Moment | undefined;
  #onsetTime = Number.NEGATIVE_INFINITY;
  #onsetDb = 0;
  #leapTime = Number.NEGATIVE_INFINITY;
  /** Set while a stroke waits for its pitch. */
  #strokeTime: number | undefined;

  constructor({ hopDuration, features }: RunInfo<NoteFeature>, minDuration: number, listeners: NoteListeners) {
    this.#hop = hopDuration;
    this.#pitchLag = features.note.lag;
    this.#onsetLag = features.onset.lag;
    this.#minDuration = minDuration;
    this.#listeners = listeners;
  }

  take(frame: Frame<NoteFeature>): unknown {
    const levelDb = 20 * Math.log10(Math.max(frame.rms, SILENT_RMS));
    const now = { time: frame.time - this.#pitchLag, pitch: frame.note, levelDb };
    if (Number.isNaN(this.#earliestStart)) this.#earliestStart = frame.time;
    if (frame.onset) {
      this.#onsetTime = frame.time - this.#onsetLag;
      this.#onsetDb = levelDb;
    }
    this.#followLevel(now);
    if (now.pitch === 0) return this.#takeGap(now);

    this.#noticeLeap(now);
    if (this.#continuesLatest(now)) return this.#extendLatest(now);
    this.#departure.push(now);
    if (now.time - this.#departure[0]!.time > this.#minDuration + 2 * SWING_SECONDS) this.#departure.shift();
    return this.#judgeDeparture(now);
  }

  /** Nothing is known of what the lost frames held, so no note spans more of them than of a gap. */
  lose(frames: number): void {
    if (frames * this.#hop <= GAP_SECONDS) return;
    this.end();
    this.#forget();
  }

  end(): void {
    this.#close(Number.POSITIVE_INFINITY);
  }

  #forget(): void {
    this.#departure = [];
    this.#previous = undefined;
    this.#strokeTime = undefined;
    this.#latest = undefined;
  }

  #followLevel({ time, levelDb }: Moment): void {
    const latest = this.#latest;
    if (!latest) return;
    latest.envelope.take(time, levelDb);
    if (latest.envelope.isReleased) this.#close(time);
    if (this.#strokeTime !== undefined) return;
    const strokeTime = latest.envelope.findStroke(this.#onsetTime);
    if (strokeTime !== undefined && strokeTime - latest.start >= STROKE_SECONDS) this.#strokeTime = strokeTime;
  }

  #takeGap({ time }: Moment): void {
    const lastHeard = this.#previous?.time ?? Number.NEGATIVE_INFINITY;
    if (time - lastHeard <= GAP_SECONDS) return;
    this.#close(time);
    this.#departure = [];
    if (time - lastHeard > ECHO_SECONDS) this.#forget();
  }

  #noticeLeap(now: Moment): void {
    const previous = this.#previous;
    this.#previous = now;
    if (previous && Math.abs(now.pitch - previous.pitch) > LEAP_SEMITONES_PER_SECOND * this.#hop) {
      this.#leapTime = now.time;
    }
  }

  #continuesLatest({ time, pitch, levelDb }: Moment): boolean {
    const latest = this.#latest;
    if (!latest || this.#strokeTime !== undefined) return false;
    if (!latest.isOpen && levelDb > latest.peakDb - RETURN_DB) return false;
    const isYoung = time - latest.start < YOUNG_SECONDS && this.#leapTime - latest.start < STROKE_SECONDS;
    return (isYoung && latest.isOpen) || Math.abs(pitch - latest.pitches.centre) <= NOTE_SEMITONES;
  }

  #extendLatest(now: Moment): void {
    const latest = this.#latest!;
    if (latest.isEntering && now.time - latest.start > ENTRY_SECONDS) {
      latest.isEntering = false;
      latest.pitches = new NotePitches();
    }
    // A departure that came back was a vibrato's swing, which is part of the note, or a slip, which is not.
    for (const { pitch, levelDb } of [...this.#departure, now]) {
      if (Math.abs(pitch - now.pitch) < SLIP_SEMITONES) latest.pitches.add(pitch);
      if (latest.isOpen) latest.peakDb = Math.max(latest.peakDb, levelDb);
    }
    this.#departure = [];
  }

  #judgeDeparture(now: Moment): unknown {
    const rival = this.#findRival(now);
    if (!rival) return undefined;
    const latest = this.#latest;
    if (latest && this.#isRevealed(latest, rival)) {
      latest.pitches = rival.pitches;
      latest.mayBeMixture = false;
      this.#departure = [];
      return undefined;
    }
    if (latest && !this.#outdoes(latest, rival, now)) return undefined;
    return this.#open(this.#findStart(rival, now), rival, now);
  }

  /** The pitch on which the departure has settled, if it has. */
  #findRival(now: Moment): Rival | undefined {
    const settled = this.#settledFrames(now);
    const seconds = settled.length * this.#hop;
    if (settled.length < 2 || seconds < this.#minDuration) return undefined;
    const pitches = new NotePitches();
    for (const { pitch } of settled) pitches.add(pitch);

    const latest = this.#latest;
    const interval = latest ? pitches.centre - latest.pitches.centre : Number.NaN;
    // A vibrato may have swung towards the next note well before the step was made.
    const isStep = ({ pitch }: Moment): boolean => Math.abs(pitch - (latest?.pitches.centre ?? 0)) >= STEP_SEMITONES;
    const first = (this.#strokeTime === undefined && this.#departure.find(isStep)) || this.#departure[0]!;
    const leftAt = Math.max(first.time, settled[0]!.time - GLIDE_SECONDS);
    // A harmonic of a note that rings on shows only when that has faded.
    const longestAttack = latest?.isOpen && isHarmonic(interval) ? HIDDEN_SECONDS : ATTACK_SECONDS;
    const isOwnOnset = !latest || this.#onsetTime >= latest.start + STROKE_SECONDS;
    const isMarked = isOwnOnset && this.#onsetTime >= leftAt - longestAttack;
    return { pitches, seconds, interval, leftAt, isMarked };
  }

  /** Whether the rival is the open note's own pitch, which the ringing of the note before had hidden. */
  #isRevealed(latest: Sounding, { interval, leftAt, isMarked }: Rival): boolean {
    const isAnnounced = isMarked || this.#strokeTime !== undefined;
    const mayBeHidden = latest.isOpen && latest.mayBeMixture && leftAt - latest.start < MIXTURE_SECONDS;
    return mayBeHidden && !isAnnounced && isHarmonic(interval);
  }

  /** Whether the rival is a new note, and no echo, slip or vibrato of the latest. */
  #outdoes(latest: Sounding, { seconds, interval, leftAt, isMarked }: Rival, now: Moment): boolean {
    const isStruck = this.#strokeTime !== undefined;
    if (now.levelDb < latest.peakDb - ECHO_DB) return isStruck && isMarked;
    if (isStruck) return true;

    const distance = Math.abs(interval);
    if (distance >= SLIP_SEMITONES) return isMarked || seconds >= SLIP_SECONDS;
    if (!latest.isOpen) return true;
    if (distance < STEP_SEMITONES) return false;

    const reach = Math.min(STEP_SEMITONES + VIBRATO_SPREADS * latest.pitches.spread, WIDEST_SWING_SEMITONES);
    const isAnnounced = isMarked || latest.envelope.isDipping;
    return distance >= reach || now.time - leftAt >= (isAnnounced ? ANNOUNCED_SWING_SECONDS : SWING_SECONDS);
  }

  #findStart({ leftAt, isMarked }: Rival, now: Moment): number {
    const latestStart = leftAt - TAKEOVER_SECONDS;
    if (!isMarked) return Math.min(Math.max(this.#strokeTime ?? leftAt, leftAt - ATTACK_SECONDS), latestStart);
    const isConsonant = now.levelDb - this.#onsetDb > CONSONANT_DB;
    return Math.min(isConsonant ? Math.max(this.#onsetTime, leftAt - CONSONANT_SECONDS) : this.#onsetTime, latestStart);
  }

  /** The last frames of the departure that have one pitch. */
  #settledFrames(now: Moment): Moment[] {
    let first = this.#departure.length - 1;
    while (first > 0 && Math.abs(this.#departure[first - 1]!.pitch - now.pitch) <= SETTLED_SEMITONES) first--;
    return this.#departure.slice(first);
  }

  #open(attack: number, { pitches, interval }: Rival, now: Moment): unknown {
    const start = Math.max(attack, this.#earliestStart);
    this.#close(start);
    const peakDb = Math.max(...this.#departure.map(({ levelDb }) => levelDb));
    const envelope = new NoteEnvelope(now.time, now.levelDb);
    const mayBeMixture = Math.abs(interval) < STEP_SEMITONES || interval < -SLIP_SEMITONES;
    this.#latest = { start, isOpen: true, mayBeMixture, isEntering: true, peakDb, pitches, envelope };
    this.#earliestStart = now.time;
    this.#departure = [];
    this.#strokeTime = undefined;
    return this.#listeners.start(describe(this.#latest));
  }

  /** Ends the open note after its last frame, and by `time` at the latest. */
  #close(time: number): void {
    const latest = this.#latest;
    if (!latest?.isOpen) return;
    latest.isOpen = false;
    const end = Math.min(this.#previous!.time + this.#hop / 2, time);
    this.#earliestStart = end;
    this.#listeners.end({ ...describe(latest), end });
  }
}

function describe({ start, pitches, peakDb }: Sounding): NoteStart {
  const note = Math.round(pitches.centre);
  const loudness = Math.min(Math.max(1 - peakDb / SOFTEST_DB, 0), 1);
  return { start, note, cents: 100 * (pitches.centre - note), velocity: 1 + Math.round(126 * loudness) };
}

/** Whether this interval leads from a pitch up to one of its harmonics. */
function isHarmonic(semitones: number): boolean {
  const harmonic = Math.round(2 ** (semitones / 12));
  return harmonic > 1 && Math.abs(semitones - 12 * Math.log2(harmonic)) < STEP_SEMITONES;
}
