import type { Frame } from '../../features/frame.js';
import type { Detector, RunInfo } from '../detector.js';
import { NoteCues } from './cues.js';
import { Moments, type NoteFeature } from './moments.js';
import { NoteNetwork } from './network.js';
import { type NoteListeners, NoteSegmenter } from './segmenter.js';

/** No note spans lost frames that last for longer than this. */
const LONGEST_LOSS_SECONDS = 0.03;

/** Finds the notes in a run of frames. A network says when the latest note began, and a segmenter acts on that. */
export class NoteDetector implements Detector<NoteFeature> {
  readonly batchSeconds = 0;
  readonly #info: RunInfo<NoteFeature>;
  readonly #segmenter: NoteSegmenter;
  #moments: Moments;
  #cues: NoteCues;
  #network = new NoteNetwork();

  constructor(info: RunInfo<NoteFeature>, minDuration: number, listeners: NoteListeners) {
    this.#info = info;
    this.#moments = new Moments(info);
    this.#cues = new NoteCues(this.#moments.stepSeconds);
    this.#segmenter = new NoteSegmenter(this.#moments.stepSeconds, minDuration, listeners);
  }

  take(frame: Frame<NoteFeature>): unknown {
    let result: unknown;
    for (const moment of this.#moments.take(frame)) {
      const belief = this.#network.take(this.#cues.take(moment));
      result = this.#segmenter.take(moment, belief) ?? result;
    }
    return result;
  }

  /** Nothing is known of what the lost frames held, so what follows them is heard afresh. */
  lose(frames: number): void {
    if (frames * this.#info.hopDuration <= LONGEST_LOSS_SECONDS) return;
    this.#segmenter.end();
    this.#moments = new Moments(this.#info);
    this.#cues = new NoteCues(this.#moments.stepSeconds);
    this.#network = new NoteNetwork();
  }

  end(): void {
    this.#segmenter.end();
  }
}
