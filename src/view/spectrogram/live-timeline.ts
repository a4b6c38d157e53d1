import type { Frame } from '../../features/frame.js';
import type { Feature, VectorFeature } from '../../features/index.js';
import { type FrameSource, scalarNames } from '../common/view-source.js';
import { formatNumber } from '../scales/ticks.js';
import { ColumnHistory, type HistoryColumn } from './history.js';
import { DEFAULT_SECONDS, type SpectrogramOptions } from './options.js';
import type { Scene, Timeline } from './timeline.js';

/** Is told of the newest column, which is new or has grown. After a break, a picture must be made afresh. */
export type ColumnListener = (column: HistoryColumn, isBreak: boolean) => void;

/** Records the last seconds of a live source. */
export class LiveTimeline implements Timeline {
  readonly #source: FrameSource;
  readonly #onColumn: ColumnListener;
  /** All of the source's are recorded, so that a curve that is added later has its past. */
  readonly #scalarNames: Feature[];
  readonly #scalars: Float32Array;
  #feature: VectorFeature;
  #history: ColumnHistory;
  /** What is shown in place of the history while frozen. */
  #snapshot: ColumnHistory | undefined;

  constructor(source: FrameSource, options: SpectrogramOptions, onColumn: ColumnListener) {
    this.#source = source;
    this.#onColumn = onColumn;
    this.#scalarNames = scalarNames(source);
    this.#scalars = new Float32Array(this.#scalarNames.length);
    this.#feature = options.feature;
    this.#history = this.#openHistory(options);
  }

  get scene(): Scene {
    return { history: this.#snapshot ?? this.#history };
  }

  get frozen(): boolean {
    return this.#snapshot !== undefined;
  }

  set frozen(frozen: boolean) {
    this.#snapshot = frozen ? this.#history.snapshot() : undefined;
  }

  describe(): string {
    return `over the last ${formatNumber(this.#history.seconds)} seconds`;
  }

  setOptions(options: SpectrogramOptions): void {
    if (options.feature !== this.#feature) {
      this.#feature = options.feature;
      this.#history = this.#openHistory(options);
      this.#snapshot &&= this.#history.snapshot();
    }
    this.#history.seconds = options.seconds ?? DEFAULT_SECONDS;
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
    const bands = features[this.#feature];
    const isNewConfig = bands !== history.bands;
    if (isNewConfig) history.bands = bands;
    for (let at = 0; at < this.#scalars.length; at++) this.#scalars[at] = frame[this.#scalarNames[at]!] as number;
    const wentBack = history.rewind(frame.time);
    const column = history.add(frame.time, hopDuration, frame[this.#feature], this.#scalars);
    history.trim();
    if (!this.frozen) this.#onColumn(column, isNewConfig || wentBack || history.columns.length === 1);
    return !this.frozen;
  }

  #openHistory({ feature, seconds = DEFAULT_SECONDS }: SpectrogramOptions): ColumnHistory {
    return new ColumnHistory(this.#source.info.features[feature], seconds, this.#scalarNames);
  }
}
