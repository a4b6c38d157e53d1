import type { Range } from '../scales/range.js';
import type { ColumnHistory } from './history.js';
import type { SpectrogramOptions } from './options.js';

/** What a picture is made from. */
export interface Scene {
  history: ColumnHistory;
  /** The seconds on show, of a clip. A live picture has none, and scrolls with its frames. */
  timeRange?: Range;
  /** The ends of the colour map, where they do not depend on the frames on show. */
  levelRange?: Range;
}

/** Where a spectrogram's frames come from: a live source, or a finished clip. */
export interface Timeline {
  readonly scene: Scene;
  /** While true, `scene` stays as it is. */
  frozen: boolean;
  /** What is on show, in words for a screen reader. */
  describe(): string;
  /** Either takes options that have passed their checks, or throws and changes nothing. */
  setOptions(options: SpectrogramOptions): void;
  close(): void;
}
