import type { Frame } from '../../features/frame.js';
import type { RunInfo } from '../detector.js';
import type { Moment } from './cues.js';

export type NoteFeature = 'note' | 'onset' | 'rms';

/** The network steps about as often as the default config gives a frame. */
const USUAL_STEP_SECONDS = 0.011;
/** A long frame marks an onset well before its pitch gets there. The mark waits until it is no further ahead than this. */
const ONSET_LEAD_SECONDS = 0.015;
const SILENT_RMS = 1e-10;

/** Turns frames at any hop into moments that lie 7 to 17 ms apart, by skipping frames or repeating them. */
export class Moments {
  readonly stepSeconds: number;
  readonly #framesPerStep: number;
  readonly #stepsPerFrame: number;
  readonly #pitchLag: number;
  readonly #onsetLag: number;
  #frameCount = 0;
  #levelDb: number | undefined;
  #onsetTimes: number[] = [];

  constructor({ hopDuration, features }: RunInfo<NoteFeature>) {
    this.#framesPerStep = Math.max(Math.round(USUAL_STEP_SECONDS / hopDuration), 1);
    this.#stepsPerFrame = Math.max(Math.round(hopDuration / USUAL_STEP_SECONDS), 1);
    this.stepSeconds = (hopDuration * this.#framesPerStep) / this.#stepsPerFrame;
    this.#pitchLag = features.note.lag;
    this.#onsetLag = features.onset.lag;
  }

  take(frame: Pick<Frame<NoteFeature>, NoteFeature | 'time'>): Moment[] {
    if (frame.onset) this.#onsetTimes.push(frame.time - this.#onsetLag);
    if (this.#frameCount++ % this.#framesPerStep > 0) return [];

    const levelDb = 20 * Math.log10(Math.max(frame.rms, SILENT_RMS));
    const riseDb = levelDb - (this.#levelDb ?? levelDb);
    this.#levelDb = levelDb;
    const moments: Moment[] = [];
    for (let stepsLeft = this.#stepsPerFrame - 1; stepsLeft >= 0; stepsLeft--) {
      const time = frame.time - this.#pitchLag - stepsLeft * this.stepSeconds;
      const toComeDb = (riseDb * stepsLeft) / this.#stepsPerFrame;
      moments.push({ time, pitch: frame.note, levelDb: levelDb - toComeDb, isOnset: this.#takeOnsets(time) });
    }
    return moments;
  }

  #takeOnsets(time: number): boolean {
    const count = this.#onsetTimes.length;
    if (count > 0) this.#onsetTimes = this.#onsetTimes.filter((onsetTime) => onsetTime > time + ONSET_LEAD_SECONDS);
    return this.#onsetTimes.length < count;
  }
}
