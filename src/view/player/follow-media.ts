/** Between them, the events after which `currentTime` or `paused` may differ. */
const EVENTS = ['play', 'pause', 'timeupdate', 'seeking', 'emptied'];

/**
 * Calls `onTime` whenever an element's time may have moved, until the signal aborts. `timeupdate` comes only a few
 * times a second, so while the element plays that is on every animation frame.
 */
export function followMedia(media: HTMLMediaElement, onTime: (isSeek: boolean) => void, signal: AbortSignal): void {
  let isFrameRequested = false;

  function report(isSeek: boolean): void {
    if (!media.paused && !isFrameRequested) {
      isFrameRequested = true;
      requestAnimationFrame(onAnimationFrame);
    }
    onTime(isSeek);
  }

  function onAnimationFrame(): void {
    isFrameRequested = false;
    if (!signal.aborted) report(false);
  }

  for (const type of EVENTS) media.addEventListener(type, () => report(type === 'seeking'), { signal });
  isFrameRequested = true;
  requestAnimationFrame(onAnimationFrame);
}
