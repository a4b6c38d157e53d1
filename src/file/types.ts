import type { Analysis, AnalyzeOptions } from '../clip/analyze.js';
import type { ChannelChoice } from '../decode/speakers.js';
import type { Feature } from '../features/index.js';

/** What `analyzeFile` computes, and of which part of the file. */
export interface AnalyzeFileOptions<F extends Feature> extends AnalyzeOptions<F> {
  /** One channel: its number in the file's own order, from 0, or a name such as 'center'. Default: the mean of all. */
  channel?: ChannelChoice;
  /** Takes what comes before the break in a file that is cut short or damaged, with a warning. Default false. */
  partial?: boolean;
  /** Called about ten times a second, and once at the end. If it throws, the call fails with that error. */
  onProgress?: (progress: FileProgress) => void;
  /** Stops the reading. The call then fails with `aborted`. */
  signal?: AbortSignal;
}

/** How far the reading has come. */
export interface FileProgress {
  /** Of sound analysed so far. */
  seconds: number;
  /** Seconds of the whole sound. Before the end it may be an estimate. It is never less than `seconds`. */
  duration: number;
}

/** A file's features. */
export type FileAnalysis<F extends Feature = Feature> = Analysis<F> & {
  /** Seconds of sound. */
  duration: number;
  /** How many channels the file starts with. */
  channelCount: number;
  /** Doubts about a file that was read all the same, such as that samples may be missing. The console gets them too. */
  warnings: string[];
};

/** The frames so far of a file that is being read. Give it to a view, and the picture fills in. */
export type GrowingFileAnalysis<F extends Feature = Feature> = Analysis<F> & {
  /** Seconds of the whole sound. While `isGrowing`, it may be an estimate. */
  readonly duration: number;
  /** False once the file has been read to its end, or the reading has failed or was aborted. */
  readonly isGrowing: boolean;
  /**
   * Calls the listener whenever `times` and the features have been replaced by longer ones, and a last time when
   * `isGrowing` has turned false. Returns the function that ends this.
   */
  onGrowth(listener: () => void): () => void;
};

/** The promise of a file's features. */
export interface PendingAnalysis<F extends Feature = Feature> extends Promise<FileAnalysis<F>> {
  /** Resolves as soon as there are frames to draw. It rejects only if the call fails before that. */
  readonly growing: Promise<GrowingFileAnalysis<F>>;
}
