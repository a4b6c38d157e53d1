import type { SourceHost } from './source.js';

/** `timeupdate` comes about four times a second, so these cover the longest `bufferSeconds`. */
const READINGS_KEPT = 3000;
const EVENTS = ['timeupdate', 'playing', 'pause', 'waiting', 'seeking', 'seeked', 'ratechange', 'ended', 'emptied'];

interface Reading {
  contextTime: number;
  mediaTime: number;
  /** Seconds of the media for each second of the context. */
  speed: number;
}

/** Reads the two clocks together whenever the element's changes its course. Returns the way from one to the other. */
export function followMediaClock(
  element: HTMLMediaElement,
  { context, lifetime }: SourceHost,
): (time: number) => number | undefined {
  const readings: Reading[] = [];
  const read = (): void => {
    const isMoving = !element.paused && !element.seeking && element.readyState >= element.HAVE_FUTURE_DATA;
    const speed = isMoving ? element.playbackRate : 0;
    readings.push({ contextTime: context.currentTime, mediaTime: element.currentTime, speed });
    if (readings.length > READINGS_KEPT) readings.shift();
  };
  read();
  for (const type of EVENTS) lifetime.listen(element, type, read);

  return (time) => {
    const reading = readings.findLast(({ contextTime }) => contextTime <= time) ?? readings[0]!;
    const mediaTime = Math.max(0, reading.mediaTime + reading.speed * (time - reading.contextTime));
    const { duration } = element;
    if (!(mediaTime > duration)) return mediaTime;
    // The event of the end, or of the jump back, is still on its way.
    return element.loop ? mediaTime % duration : duration;
  };
}
