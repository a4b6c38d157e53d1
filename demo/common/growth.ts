import type { Analysis, Feature } from 'melstream';
import type { GrowingFileAnalysis } from 'melstream/file';

/** The result of `analyze`, or of a file that may still be read. */
export type Clip<F extends Feature> = Analysis<F> & Partial<Pick<GrowingFileAnalysis, 'isGrowing' | 'onGrowth'>>;

/** Calls `listener` now, and whenever the clip has more frames. */
export function followGrowth(
  clip: Pick<Clip<Feature>, 'times' | 'onGrowth'>,
  signal: AbortSignal,
  listener: () => void,
): void {
  listener();
  if (clip.onGrowth) signal.addEventListener('abort', clip.onGrowth(listener));
}
