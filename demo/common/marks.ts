import type { Feature } from 'melstream';
import type { Spectrogram, SpectrogramOptions } from 'melstream/view';

const LONGEST_MARKED_SECONDS = 20;

/** The beats or onsets of a whole song would hide its picture, so they appear once the visitor zooms in. */
export function markWhenZoomed<F extends Feature>(view: Spectrogram<F>, marks: SpectrogramOptions<F>['marks']): void {
  let isMarked: boolean | undefined;
  function refresh([from, to]: readonly [number, number]): void {
    const isZoomed = to - from <= LONGEST_MARKED_SECONDS;
    if (isZoomed !== isMarked) view.update({ marks: isZoomed ? marks : [] });
    isMarked = isZoomed;
  }
  view.update({ onTimeRangeChange: refresh });
  refresh(view.timeRange);
}
