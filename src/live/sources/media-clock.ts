import type { SourceHost } from './types.js';

/** `timeupdate` comes about four times a second, so these cover the longest `bufferSeconds`. */
const PAIRS_KEPT = 3000;
const EVENTS = [
  'timeupdate',
  'playing',
  'pause',
  'waiting',
  'seeking',
  'seeked',
  'ratechange',
  'durationchange',
  'ended',
  'emptied',
];

/** The two clocks, read together. */
interface ClockPair {
  contextTime: number;
  mediaTime: number;
  /** Seconds of the media for each second of the context. */
  speed: number;
  duration: number;
  loops: boolean;
}

/** The way from a context's clock to an element's. It outlives the source, so it does not hold the element. */
export class MediaClock {
  readonly #pairs: ClockPair[] = [];

  /** Reads both clocks whenever the element's changes its course. */
  constructor(element: HTMLMediaElement, { context, lifetime }: SourceHost) {
    const read = (): void => {
      const { currentTime: mediaTime, duration, loop: loops } = element;
      const isMoving = !element.paused && !element.seeking && element.readyState >= element.HAVE_FUTURE_DATA;
      const speed = isMoving ? element.playbackRate : 0;
      this.#pairs.push({ contextTime: context.currentTime, mediaTime, speed, duration, loops });
      if (this.#pairs.length > PAIRS_KEPT) this.#pairs.shift();
    };
    read();
    for (const type of EVENTS) lifetime.listen(element, type, read);
  }

  mediaTime(time: number): number {
    const pair = this.#pairs.findLast(({ contextTime }) => contextTime <= time) ?? this.#pairs[0]!;
    const mediaTime = Math.max(0, pair.mediaTime + pair.speed * (time - pair.contextTime));
    if (!(mediaTime > pair.duration)) return mediaTime;
    // The event of the end, or of the jump back, is still on its way.
    return pair.loops ? mediaTime % pair.duration : pair.duration;
  }
}
