import type { FrameSource } from 'melstream/view';
import { find } from '../common/page.js';

/** The present, on the clock of a frame's `time`. A media element is one. */
export type Clock = Readonly<Pick<HTMLMediaElement, 'currentTime' | 'paused'>>;

/**
 * Makes the lamp throb with the beat. A frame tells of the past, so its phase is carried forward to the present:
 * the lamp then lights on the beat, and not after it.
 */
export function showPulse(frames: FrameSource<'beatPhase' | 'tempo'>, clock: Clock, signal: AbortSignal): void {
  const lamp = find('#pulse');
  let newest = { time: 0, beatPhase: 0, tempo: 0 };
  const unsubscribe = frames.subscribe((frame) => {
    newest = frame;
  });
  signal.addEventListener('abort', unsubscribe);

  const draw = (): void => {
    if (signal.aborted) return;
    const { time, beatPhase, tempo } = newest;
    const phase = (beatPhase + ((clock.currentTime - time) * tempo) / 60) % 1;
    const isBeating = tempo > 0 && !clock.paused;
    lamp.style.setProperty('--strength', isBeating ? ((1 - phase) ** 3).toFixed(3) : '0');
    requestAnimationFrame(draw);
  };
  draw();
}
