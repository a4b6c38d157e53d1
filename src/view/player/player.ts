import { clamp, type Range } from '../scales/range.js';
import { followMedia } from './follow-media.js';
import { type Controls, watchGestures } from './gestures.js';

/** What a player needs of the view that it drives. Times are in seconds. */
export interface Viewport {
  readonly clip: {
    /** All that there is. */
    readonly extent: Range;
    /** What is on show. */
    readonly timeRange: Range;
    /** Zooming in stops here. */
    readonly leastSpan: number;
  };
  /** Where the plot lies, in the terms of a pointer event's `offsetX`. */
  plot(): { left: number; width: number };
  /** The plot's width in device pixels. */
  plotPixels(): number;
  show(timeRange: Range): void;
  redraw(): void;
}

/** When the view turns a page to follow the playhead, this share of the plot is left before it. */
const LEAD_IN = 0.1;

/** Moves a clip's view as the user and a media element say. */
export class Player implements Controls {
  readonly #canvas: HTMLCanvasElement | undefined;
  readonly #viewport: Viewport;
  #media: HTMLMediaElement | undefined;
  #following: AbortController | undefined;
  #watching: AbortController | undefined;
  /** The element's time when it was last looked at. */
  #playhead = 0;

  constructor(canvas: HTMLCanvasElement | undefined, viewport: Viewport) {
    this.#canvas = canvas;
    this.#viewport = viewport;
  }

  /** What has not changed is left alone, so that a drag in progress goes on. */
  set(media: HTMLMediaElement | undefined, isInteractive: boolean): void {
    if (media !== this.#media) this.#follow(media);
    if (isInteractive === (this.#watching !== undefined)) return;
    this.#watching?.abort();
    this.#watching = isInteractive ? new AbortController() : undefined;
    if (this.#watching && this.#canvas) watchGestures(this.#canvas, this, this.#watching.signal);
  }

  release(): void {
    this.set(undefined, false);
  }

  plotWidth(): number {
    return this.#viewport.plot().width;
  }

  zoom(factor: number, x?: number): boolean {
    const { extent, timeRange, leastSpan } = this.#viewport.clip;
    const [from, to] = timeRange;
    const anchor = x === undefined ? this.#focus() : clamp(this.#timeAt(x), from, to);
    const whole = extent[1] - extent[0];
    const span = clamp((to - from) / factor, Math.min(leastSpan, to - from), whole);
    return this.#show(anchor - (span * (anchor - from)) / (to - from), span);
  }

  pan(pixels: number): boolean {
    const [from, to] = this.#viewport.clip.timeRange;
    return this.#show(from + ((to - from) * pixels) / this.plotWidth(), to - from);
  }

  seek(x: number): void {
    const time = this.#timeAt(x);
    if (this.#media && this.#isOnShow(time)) this.#media.currentTime = Math.max(0, time);
  }

  togglePlay(): boolean {
    const media = this.#media;
    if (!media) return false;
    if (media.paused) media.play().catch(reportUnlessInterrupted);
    else media.pause();
    return true;
  }

  #follow(media: HTMLMediaElement | undefined): void {
    this.#following?.abort();
    this.#media = media;
    if (!media) return;
    this.#following = new AbortController();
    this.#playhead = media.currentTime;
    followMedia(media, (isSeek) => this.#onTime(media.currentTime, isSeek), this.#following.signal);
  }

  #onTime(time: number, isSeek: boolean): void {
    const before = this.#playhead;
    this.#playhead = time;
    if (this.#pixelAt(time) !== this.#pixelAt(before)) this.#viewport.redraw();
    // A user who has panned away from the playhead is left in peace, until the next seek.
    if (this.#isOnShow(time) || !(isSeek || this.#isOnShow(before))) return;
    const [from, to] = this.#viewport.clip.timeRange;
    this.#show(time - LEAD_IN * (to - from), to - from);
  }

  /** Shows `span` seconds from `start`, or from as near as the clip allows. Says whether that moved anything. */
  #show(start: number, span: number): boolean {
    const { extent, timeRange } = this.#viewport.clip;
    const from = clamp(start, extent[0], extent[1] - span);
    const to = from + span;
    const rounding = 1e-9 * span;
    if (Math.abs(from - timeRange[0]) <= rounding && Math.abs(to - timeRange[1]) <= rounding) return false;
    this.#viewport.show([from, to]);
    return true;
  }

  /** What the keys zoom about: the playhead if it is on show, or else the middle. */
  #focus(): number {
    const [from, to] = this.#viewport.clip.timeRange;
    const playhead = this.#media?.currentTime;
    return playhead !== undefined && this.#isOnShow(playhead) ? playhead : (from + to) / 2;
  }

  #isOnShow(time: number): boolean {
    const [from, to] = this.#viewport.clip.timeRange;
    return time >= from && time <= to;
  }

  #timeAt(x: number): number {
    const [from, to] = this.#viewport.clip.timeRange;
    const { left, width } = this.#viewport.plot();
    return from + ((to - from) * (x - left)) / width;
  }

  /** The device pixel of the plot at which the playhead is drawn. */
  #pixelAt(time: number): number {
    const [from, to] = this.#viewport.clip.timeRange;
    return Math.round((this.#viewport.plotPixels() * (time - from)) / (to - from));
  }
}

/** A `play()` that a `pause()` overtakes is rejected, but nothing has gone wrong. */
function reportUnlessInterrupted(error: Error): void {
  if (error.name !== 'AbortError') reportError(error);
}
