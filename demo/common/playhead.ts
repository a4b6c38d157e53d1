import type { Analysis, Feature, Frame } from 'melstream';
import type { FrameSource } from 'melstream/view';
import type { Clip } from './growth.js';

/** A playhead that moves further than this at once has been set, and the frames between were not played. */
const LONGEST_STEP_SECONDS = 0.5;

export function frameAt<F extends Feature>(clip: Analysis<F>, index: number): Frame<F> {
  const values = (Object.keys(clip.info.features) as F[]).map((feature) => {
    const { data, shape } = clip[feature];
    const width = shape[1];
    return [feature, width === 1 ? data[index] : data.subarray(index * width, (index + 1) * width)];
  });
  return { index, time: clip.times[index], ...Object.fromEntries(values) };
}

/** A clip's frames as the playhead passes them, for whatever shows a live analyzer. It ends with `signal`. */
export function followPlayhead<F extends Feature>(
  clip: Clip<F>,
  playhead: { readonly currentTime: number },
  signal: AbortSignal,
): FrameSource<F> {
  const { hopDuration } = clip.info;
  const listeners = new Set<(frame: Frame<F>) => void>();
  let last: number | undefined;

  function deliver(): void {
    if (signal.aborted) return;
    requestAnimationFrame(deliver);
    const { times } = clip;
    const wanted = Math.max(0, Math.floor((playhead.currentTime - times[0]!) / hopDuration));
    const now = Math.min(wanted, times.length - 1);
    const isUnread = clip.isGrowing && wanted > now;
    if (now === last || isUnread || times.length === 0) return;

    const hasPlayed = last !== undefined && now > last && (now - last) * hopDuration < LONGEST_STEP_SECONDS;
    for (let index = hasPlayed ? last! + 1 : now; index <= now; index++) {
      const frame = frameAt(clip, index);
      for (const listener of listeners) listener(frame);
    }
    last = now;
  }
  requestAnimationFrame(deliver);

  return {
    info: clip.info,
    subscribe(listener) {
      listeners.add(listener as (frame: Frame<F>) => void);
      return () => listeners.delete(listener as (frame: Frame<F>) => void);
    },
  };
}
