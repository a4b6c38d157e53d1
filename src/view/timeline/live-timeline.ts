import type { Frame } from '../../features/frame.js';
import type { Feature } from '../../features/index.js';
import { type FrameSource, scalarNames } from '../common/view-source.js';
import { NO_KEY, toKey } from '../scales/ticks.js';
import { describeLength } from '../scales/time-labels.js';
import { ColumnHistory } from './history.js';
import { DEFAULT_SECONDS } from './options.js';
import type { Scene, SceneListener, Timeline, Track } from './timeline.js';

/** Records the last seconds of a live source. */
export class LiveTimeline implements Timeline {
  readonly #source: FrameSource;
  readonly #listener: SceneListener;
  /** All of the source's are recorded, so that a curve that is added later has its past. */
  readonly #scalarNames: Feature[];
  readonly #scalars: Float32Array;
  #track: Track;
  #history: ColumnHistory;
  /** What is shown in place of the history while frozen. */
  #snapshot: ColumnHistory | undefined;
  /** Of the newest frame on show. */
  #key = NO_KEY;

  constructor(source: FrameSource, track: Track, seconds: number | undefined, listener: SceneListener) {
    this.#source = source;
    this.#listener = listener;
    this.#scalarNames = scalarNames(source);
    this.#scalars = new Float32Array(this.#scalarNames.length);
    this.#track = track;
    this.#history = this.#openHistory(seconds);
  }

  get frozen(): boolean {
    return this.#snapshot !== undefined;
  }

  set frozen(frozen: boolean) {
    this.#snapshot = frozen ? this.#history.snapshot() : undefined;
  }

  openScene(): Scene {
    const readKey = (): number => this.#key;
    return {
      history: this.#snapshot ?? this.#history,
      get key() {
        return readKey();
      },
    };
  }

  describe(): string {
    return `over the last ${describeLength(this.#history.seconds)}`;
  }

  setTrack(track: Track, seconds = DEFAULT_SECONDS): void {
    const isNewFeature = track.feature !== this.#track.feature;
    this.#track = track;
    if (isNewFeature) {
      this.#history = this.#openHistory(seconds);
      this.#snapshot &&= this.#history.snapshot();
    }
    this.#history.seconds = seconds;
    if (this.#snapshot) this.#snapshot.seconds = this.#history.seconds;
  }

  close(): void {
    this.#history.columns = [];
    if (this.#snapshot) this.#snapshot.columns = [];
  }

  /** Says whether the frame changed what is on show. */
  record(frame: Frame): boolean {
    const { features, hopDuration } = this.#source.info;
    const history = this.#history;
    const { feature } = this.#track;
    const bands = features[feature];
    const lag = this.#track.lagOf(bands);
    const isNewConfig = bands !== history.bands;
    if (isNewConfig) history.bands = bands;
    for (let at = 0; at < this.#scalars.length; at++) this.#scalars[at] = frame[this.#scalarNames[at]!] as number;
    const wentBack = history.rewind(frame.time - lag);
    const column = history.add(frame.time, lag, hopDuration, frame[feature], this.#scalars);
    history.trim();
    if (this.frozen) return false;
    this.#key = toKey(frame.key);
    if (isNewConfig || wentBack || history.columns.length === 1) this.#listener.onBreak();
    else this.#listener.onColumn(column);
    return true;
  }

  #openHistory(seconds = DEFAULT_SECONDS): ColumnHistory {
    const { feature, merge } = this.#track;
    return new ColumnHistory(this.#source.info.features[feature], seconds, this.#scalarNames, merge);
  }
}
