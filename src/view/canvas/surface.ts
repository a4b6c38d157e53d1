import { refuseInput } from '../../config/check.js';
import { MelstreamError } from '../../errors.js';
import { disposeOnAbort } from './abort.js';
import { type Context, createContext, type Point } from './context.js';
import { type Pen, PLAIN_ASPECT } from './host.js';
import { type Borrower, borrow, type CanvasTarget, type Loan } from './loan.js';

/** The view that draws on a surface. */
export interface Painter extends Borrower {
  /** The bitmap has a new size, and is blank. */
  onResize(): void;
  draw(): void;
}

/** For a Worker that has no animation frames, such as a shared one. */
const FRAME_MS = 16;

/** A borrowed canvas whose bitmap has one pixel for each of the screen's, and which says when to draw. */
export class Surface {
  readonly context: Context;
  /** Device pixels to a CSS pixel. */
  ratio = 1;
  readonly #painter: Painter;
  readonly #loan: Loan;
  #width = 0;
  #height = 0;
  #ignoreSignal: (() => void) | undefined;
  #isDrawRequested = false;
  #isReleased = false;

  /** `bareAspect` is the width over the height of a canvas element that has no size of its own. */
  constructor(target: CanvasTarget, painter: Painter, bareAspect = PLAIN_ASPECT) {
    this.#painter = painter;
    this.#loan = borrow(target, painter, bareAspect, () => this.#onPlacement());
    this.context = this.#loan.context;
    this.#fit();
  }

  get isReleased(): boolean {
    return this.#isReleased;
  }

  get pen(): Pen {
    return this.#loan.host.placement.pen;
  }

  /** In device pixels. */
  get pointer(): Point | undefined {
    const { pointer } = this.#loan.host.placement;
    return pointer && this.toDevicePixels(pointer);
  }

  /** From a pointer event's `offsetX` and `offsetY`. */
  toDevicePixels({ x, y }: Point): Point {
    const { left, top, width, height } = this.#loan.host.placement.box;
    const bitmap = this.context.canvas;
    return { x: (x - left) * (bitmap.width / width), y: (y - top) * (bitmap.height / height) };
  }

  /** To a pointer event's `offsetX`. */
  toOffsetX(deviceX: number): number {
    const { left, width } = this.#loan.host.placement.box;
    return left + deviceX * (width / this.context.canvas.width);
  }

  setLabel(given: string | undefined, fallback: string): void {
    this.#loan.host.setLabel(given, fallback);
  }

  /** Disposes of the view when this signal aborts, in place of any earlier one. */
  disposeOn(signal: AbortSignal | undefined): void {
    this.#ignoreSignal?.();
    this.#ignoreSignal = signal && disposeOnAbort(signal, this.#painter);
  }

  /** Animation frames only show the picture. It is the audio frames that move it. */
  requestDraw(): void {
    if (this.#isDrawRequested) return;
    this.#isDrawRequested = true;
    if (typeof requestAnimationFrame === 'function') requestAnimationFrame(this.#onAnimationFrame);
    else setTimeout(this.#onAnimationFrame, FRAME_MS);
  }

  /** What is on the canvas now, on the colour that is behind it, without which its labels might not be legible. */
  async toPng(): Promise<Blob> {
    const { width, height } = this.context.canvas;
    const copy = createContext(width, height);
    for (const color of this.#loan.host.placement.backdrop) {
      copy.fillStyle = color;
      copy.fillRect(0, 0, width, height);
    }
    copy.drawImage(this.context.canvas, 0, 0);
    return (await encode(copy)) ?? refuseInput('The browser could not encode the canvas. Make it smaller.');
  }

  checkOpen(): void {
    if (this.#isReleased) refuseInput('This view was disposed. Create a new one.');
  }

  release(): void {
    if (this.#isReleased) return;
    this.#isReleased = true;
    this.disposeOn(undefined);
    this.#loan.end();
  }

  readonly #onAnimationFrame = (): void => {
    this.#isDrawRequested = false;
    if (this.#isReleased) return;
    // Nothing announces that the owner of a plain OffscreenCanvas has resized it.
    if (this.#fit()) this.#painter.onResize();
    this.#painter.draw();
  };

  #onPlacement(): void {
    if (!this.#fit()) {
      this.requestDraw();
      return;
    }
    // The canvas is blank and about to be shown, so this cannot wait.
    this.#painter.onResize();
    this.#painter.draw();
  }

  /** Gives the bitmap the size of the host's box. Says whether that changed anything. */
  #fit(): boolean {
    const { size, ratio } = this.#loan.host.placement;
    const { canvas } = this.context;
    const width = Math.max(1, Math.round(size.width * ratio));
    const height = Math.max(1, Math.round(size.height * ratio));
    const isAsLeft = canvas.width === this.#width && canvas.height === this.#height;
    if (isAsLeft && ratio === this.ratio && width === this.#width && height === this.#height) return false;
    this.ratio = ratio;
    canvas.width = this.#width = width;
    canvas.height = this.#height = height;
    return true;
  }
}

export function checkNotAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new MelstreamError('aborted', 'The signal aborted the view.', { cause: signal.reason });
}

function encode({ canvas }: Context): Promise<Blob | null> {
  if ('convertToBlob' in canvas) return canvas.convertToBlob().catch(() => null);
  return new Promise((resolve) => canvas.toBlob(resolve));
}
