import type { Size } from './context.js';
import { containerOf, greatestRatio, roomIn, zoomOf } from './geometry.js';
import { NaturalSize } from './natural-size.js';
import { type ScreenWatcher, watchScreen } from './screen.js';

/** Gives a canvas element a size where the page gives it none, and follows its size and pixel ratio. */
export class Sizer implements ScreenWatcher {
  /** The content box, in CSS pixels. */
  size: Size;
  readonly #canvas: HTMLCanvasElement;
  readonly #onChange: () => void;
  readonly #observer = new ResizeObserver((entries) => this.#onResize(entries));
  /** A new CSS `zoom` changes only the size in device pixels. */
  readonly #zoomObserver = new ResizeObserver(() => this.#onChange());
  readonly #naturalSize: NaturalSize | undefined;
  readonly #unwatchScreen: () => void;
  #container: Element | null = null;
  #animationFrame: number | undefined;

  /** `bareAspect` is the width over the height of a canvas that has neither. */
  constructor(canvas: HTMLCanvasElement, bareAspect: number, onChange: () => void) {
    this.#canvas = canvas;
    this.#onChange = onChange;
    this.#naturalSize = NaturalSize.isSupported ? new NaturalSize(canvas, bareAspect) : undefined;
    // To whole pixels, which serves until the observer has reported.
    const room = roomIn(canvas);
    const { width, height } = room.width > 0 && room.height > 0 ? room : (this.#naturalSize?.size ?? canvas);
    this.size = { width, height };
    this.#observe();
    if ('devicePixelContentBoxSize' in ResizeObserverEntry.prototype) {
      this.#zoomObserver.observe(canvas, { box: 'device-pixel-content-box' });
    }
    this.#unwatchScreen = watchScreen(this);
  }

  /** The bitmap's pixels to a CSS pixel. */
  get ratio(): number {
    // Without a natural size of our own, a larger bitmap would make a larger canvas.
    if (!this.#naturalSize) return 1;
    return Math.min(devicePixelRatio * zoomOf(this.#canvas), greatestRatio(this.size));
  }

  /** A parent that is as wide as its canvas does not change with the window, though the room does. */
  onWindowResize(): void {
    if (this.#naturalSize?.isBare) this.#requestNaturalSize();
  }

  onScreenChange(): void {
    this.#onChange();
  }

  release(): void {
    this.#unwatchScreen();
    this.#observer.disconnect();
    this.#zoomObserver.disconnect();
    if (this.#animationFrame !== undefined) cancelAnimationFrame(this.#animationFrame);
    this.#naturalSize?.release();
  }

  /** Waits for the next frame, since to change a size from the observer's own callback would raise an error event. */
  #requestNaturalSize(): void {
    this.#animationFrame ??= requestAnimationFrame(() => {
      this.#animationFrame = undefined;
      this.#naturalSize?.apply();
      this.#observe();
    });
  }

  #observe(): void {
    this.#observer.disconnect();
    this.#observer.observe(this.#canvas);
    this.#container = containerOf(this.#canvas);
    if (this.#container && this.#naturalSize?.isBare) this.#observer.observe(this.#container);
  }

  #onResize(entries: ResizeObserverEntry[]): void {
    const hasMoved = containerOf(this.#canvas) !== this.#container;
    const isHeld = this.#naturalSize?.isInForce ?? true;
    if (hasMoved || !isHeld || this.#naturalSize?.isStale) this.#requestNaturalSize();
    const rect = entries.find(({ target }) => target === this.#canvas)?.contentRect;
    // A hidden canvas keeps its last size.
    if (!isHeld || !rect?.width || !rect.height) return;
    this.size = { width: rect.width, height: rect.height };
    this.#onChange();
  }
}
