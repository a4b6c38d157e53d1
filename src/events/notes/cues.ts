import { isHarmonic } from './intervals.js';

/** What one step of the network hears. */
export interface Moment {
  time: number;
  /** A MIDI number, or 0 for none. */
  pitch: number;
  levelDb: number;
  isOnset: boolean;
}

/** The pitch and the level are compared with those of so many steps before. */
const PITCH_LAGS = [1, 2, 6, 14];
const LEVEL_LAGS = [1, 4, 12];
const HISTORY_STEPS = 14;
export const CUE_COUNT = 7 + 5 * PITCH_LAGS.length + 2 * LEVEL_LAGS.length;

/** In semitones. A note that is played again may show only as a tiny kink in the pitch. */
const FINEST_JOLT = 0.01;
const MIDDLE_C = 60;
/** Levels count from a peak that sinks at this rate. Further under it, all is silence alike. */
const PEAK_DB_PER_SECOND = 6;
const SILENT_DB = 50;
/** A peak far over full scale is a faulty sample's. It sinks fast, or what follows would count as silence. */
const FAULTY_DB = 6;
const FAULTY_DB_PER_SECOND = 200;

/**
 * The inputs of the network. None depends on the volume or the tuning, and each lies within a few units of 0.
 * Whoever changes one must train the network anew: `npm run research -- train-notes`.
 */
export class NoteCues {
  readonly #stepSeconds: number;
  /** The newest first. Through a gap, the last pitch stands. */
  readonly #pitches: number[] = [];
  readonly #levelsDb: number[] = [];
  #peakDb = Number.NEGATIVE_INFINITY;

  constructor(stepSeconds: number) {
    this.#stepSeconds = stepSeconds;
  }

  take({ pitch, levelDb, isOnset }: Moment): number[] {
    const hasPitch = pitch > 0;
    const height = hasPitch ? (pitch - MIDDLE_C) / 24 : 0;
    const stepSize = Math.log2(this.#stepSeconds / 0.01);
    return [Number(hasPitch), Number(isOnset), height, stepSize, ...this.#ofPitch(pitch), ...this.#ofLevel(levelDb)];
  }

  #ofPitch(pitch: number): number[] {
    const cues = PITCH_LAGS.flatMap((lag) => {
      const before = this.#pitches[lag - 1];
      const interval = pitch && before ? pitch - before : 0;
      const harmony = Number(isHarmonic(interval)) - Number(isHarmonic(-interval));
      const sizes = [Math.tanh(interval / 0.3), Math.tanh(interval / 2), Math.tanh(interval / 16)];
      return [...sizes, Math.tanh(Math.abs(interval)), harmony];
    });
    const [last = pitch, beforeLast = pitch] = this.#pitches;
    const jolt = pitch ? Math.abs(pitch - 2 * last + beforeLast) : 0;
    remember(this.#pitches, pitch || last);
    return [...cues, Math.log10(1 + Math.min(jolt, 1) / FINEST_JOLT)];
  }

  #ofLevel(levelDb: number): number[] {
    const dbPerSecond = this.#peakDb > FAULTY_DB ? FAULTY_DB_PER_SECOND : PEAK_DB_PER_SECOND;
    this.#peakDb = Math.max(this.#peakDb - dbPerSecond * this.#stepSeconds, levelDb);
    const silentDb = this.#peakDb - SILENT_DB;
    const nowDb = Math.max(levelDb, silentDb);
    const changes = LEVEL_LAGS.flatMap((lag) => {
      const riseDb = nowDb - Math.max(this.#levelsDb[lag - 1] ?? silentDb, silentDb);
      return [Math.tanh(riseDb / Math.sqrt(lag)), Math.tanh(riseDb / 12)];
    });
    remember(this.#levelsDb, levelDb);
    const underPeakDb = this.#peakDb - nowDb;
    return [Math.tanh(underPeakDb / 8), underPeakDb / 25, ...changes];
  }
}

function remember(history: number[], value: number): void {
  history.unshift(value);
  history.length = Math.min(history.length, HISTORY_STEPS);
}
