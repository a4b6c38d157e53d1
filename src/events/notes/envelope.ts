/** A dip and then a rise are a new stroke, if each has so many dB, and both together so many. */
const DIP_DB = 3;
const RISE_DB = 2.5;
const SWING_DB = 9.5;
/** With an onset, less will do. */
const MARKED_DIP_DB = 1;
const MARKED_RISE_DB = 3;
/** The crest that a dip is measured from sinks at this rate. */
const CREST_DB_PER_SECOND = 5;
/** An onset marks a rise that follows within this time. */
const MARK_SECONDS = 0.06;
/** The valley climbs at this rate, so that a slow swell is no stroke. */
const SWELL_DB_PER_SECOND = 25;
/** A string that rings on fades more slowly than this. A sound that falls this far behind that has been released. */
const RING_DB_PER_SECOND = 40;
const RELEASE_DB = 12;
/** One that has fallen this far behind may be giving way to the next note. */
const DIPPING_DB = 6;

/** Follows the level since a note began, to tell when it is played again and when it is released. */
export class NoteEnvelope {
  #time: number;
  #levelDb: number;
  /** The peak, had it faded as a string does. */
  #ringDb: number;
  /** The lowest level since the peak, and the last time that the sound was at it. */
  #valleyDb: number;
  #valleyTime: number;
  /** How far the level fell into the valley. */
  #dipDb = 0;
  #crestDb: number;

  constructor(time: number, levelDb: number) {
    this.#time = time;
    this.#valleyTime = time;
    this.#levelDb = levelDb;
    this.#ringDb = levelDb;
    this.#valleyDb = levelDb;
    this.#crestDb = levelDb;
  }

  take(time: number, levelDb: number): void {
    const seconds = time - this.#time;
    this.#time = time;
    this.#levelDb = levelDb;
    this.#ringDb = Math.max(this.#ringDb - RING_DB_PER_SECOND * seconds, levelDb);

    this.#valleyDb += SWELL_DB_PER_SECOND * seconds;
    if (levelDb <= this.#valleyDb) {
      this.#valleyDb = levelDb;
      this.#valleyTime = time;
      this.#dipDb = this.#crestDb - levelDb;
    }
    this.#crestDb = Math.max(this.#crestDb - CREST_DB_PER_SECOND * seconds, levelDb);
  }

  get isDipping(): boolean {
    return this.#levelDb < this.#ringDb - DIPPING_DB;
  }

  get isReleased(): boolean {
    return this.#levelDb < this.#ringDb - RELEASE_DB;
  }

  /** When the level began to rise for a new stroke, if it has. */
  findStroke(onsetTime: number): number | undefined {
    const riseDb = this.#levelDb - this.#valleyDb;
    const isMarked = this.#time - onsetTime <= MARK_SECONDS;
    if (isMarked && riseDb >= MARKED_RISE_DB && this.#dipDb >= MARKED_DIP_DB) return onsetTime;
    return riseDb >= RISE_DB && this.#dipDb >= DIP_DB && riseDb + this.#dipDb >= SWING_DB
      ? this.#valleyTime
      : undefined;
  }
}
