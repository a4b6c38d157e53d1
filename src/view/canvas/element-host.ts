import type { PixelBox, Point } from './context.js';
import { type Host, type Pen, PLAIN_PEN, type Placement } from './host.js';
import { NaturalSize, roomIn } from './natural-size.js';

const POINTER_EVENTS = ['pointerdown', 'pointermove', 'pointerleave'] as const;

/** The page's canvas element, on loan: its size, pixel ratio, pointer and label. `release` gives it back as it was. */
export class ElementHost implements Host, Placement {
  box: PixelBox;
  pointer: Point | undefined;
  /** Called after any change of the placement. */
  readonly onChange: () => void;
  readonly #canvas: HTMLCanvasElement;
  readonly #style: CSSStyleDeclaration;
  readonly #released = new AbortController();
  readonly #observer = new ResizeObserver((entries) => this.#onResize(entries));
  readonly #naturalSize: NaturalSize | undefined;
  readonly #foundRole: string | null;
  readonly #foundLabel: string | null;
  #parent: Element | null = null;
  #animationFrame: number | undefined;

  constructor(canvas: HTMLCanvasElement, onChange: () => void) {
    this.#canvas = canvas;
    this.onChange = onChange;
    this.#style = getComputedStyle(canvas);
    this.#foundRole = canvas.getAttribute('role');
    this.#foundLabel = canvas.getAttribute('aria-label');
    canvas.setAttribute('role', this.#foundRole ?? 'img');
    this.#naturalSize = NaturalSize.isSupported ? new NaturalSize(canvas) : undefined;
    this.box = this.#measure();
    this.#observe();

    const { signal } = this.#released;
    watchScreen(new WeakRef(this), signal);
    if (this.#naturalSize?.isBare) watchWindow(new WeakRef(this), signal);
    for (const type of POINTER_EVENTS) canvas.addEventListener(type, (event) => this.#onPointer(event), { signal });
  }

  get placement(): Placement {
    return this;
  }

  get ratio(): number {
    // Without a natural size of our own, a larger bitmap would make a larger canvas.
    return this.#naturalSize ? devicePixelRatio : 1;
  }

  get pen(): Pen {
    const { color, fontFamily } = this.#style;
    return { color: color || PLAIN_PEN.color, fontFamily: fontFamily || PLAIN_PEN.fontFamily };
  }

  get backdrop(): string[] {
    const layers: string[] = [];
    for (let element: Element | null = this.#canvas; element; element = element.parentElement) {
      layers.unshift(getComputedStyle(element).backgroundColor);
    }
    const scheme = this.#style.colorScheme;
    const prefersDark = !scheme.includes('light') || matchMedia('(prefers-color-scheme: dark)').matches;
    return [scheme.includes('dark') && prefersDark ? '#121212' : '#fff', ...layers];
  }

  setLabel(given: string | undefined, fallback: string): void {
    this.#canvas.setAttribute('aria-label', given ?? this.#foundLabel ?? fallback);
  }

  release(): void {
    this.#released.abort();
    this.#observer.disconnect();
    if (this.#animationFrame !== undefined) cancelAnimationFrame(this.#animationFrame);
    this.#naturalSize?.release();
    restoreAttribute(this.#canvas, 'role', this.#foundRole);
    restoreAttribute(this.#canvas, 'aria-label', this.#foundLabel);
  }

  /** Waits for the next frame, since to change a size from the observer's own callback would raise an error event. */
  requestNaturalSize(): void {
    this.#animationFrame ??= requestAnimationFrame(() => {
      this.#animationFrame = undefined;
      this.#naturalSize?.apply();
      this.#observe();
    });
  }

  /** The box to whole pixels, which serves until the observer has reported. */
  #measure(): PixelBox {
    const canvas = this.#canvas;
    const width = roomIn(canvas);
    if (width === 0) {
      const { width, height } = this.#naturalSize?.size ?? canvas;
      return { left: 0, top: 0, width, height };
    }
    const left = Number.parseFloat(this.#style.paddingLeft);
    const top = Number.parseFloat(this.#style.paddingTop);
    const bottom = Number.parseFloat(this.#style.paddingBottom);
    return { left, top, width, height: canvas.clientHeight - top - bottom };
  }

  #observe(): void {
    this.#observer.disconnect();
    this.#observer.observe(this.#canvas);
    this.#parent = this.#canvas.parentElement;
    if (this.#parent && this.#naturalSize?.isBare) this.#observer.observe(this.#parent);
  }

  #onResize(entries: ResizeObserverEntry[]): void {
    const hasMoved = this.#canvas.parentElement !== this.#parent;
    const isHeld = this.#naturalSize?.isInForce ?? true;
    if (hasMoved || !isHeld || this.#naturalSize?.isStale) this.requestNaturalSize();
    const rect = entries.find(({ target }) => target === this.#canvas)?.contentRect;
    // A hidden canvas keeps its last size.
    if (!isHeld || !rect?.width || !rect.height) return;
    this.box = { left: rect.x, top: rect.y, width: rect.width, height: rect.height };
    this.onChange();
  }

  #onPointer({ type, offsetX, offsetY }: PointerEvent): void {
    this.pointer = type === 'pointerleave' ? undefined : { x: offsetX, y: offsetY };
    this.onChange();
  }
}

export function restoreAttribute(element: Element, name: string, value: string | null): void {
  if (value === null) element.removeAttribute(name);
  else element.setAttribute(name, value);
}

// The window's listeners hold their host weakly, or they would keep alive a canvas that the page has dropped.

/** A parent that is as wide as its canvas does not change with the window, though the room does. */
function watchWindow(host: WeakRef<ElementHost>, signal: AbortSignal): void {
  addEventListener('resize', () => host.deref()?.requestNaturalSize(), { signal });
}

/** Watches the pixel ratio and the colour scheme. */
function watchScreen(host: WeakRef<ElementHost>, signal: AbortSignal): void {
  const scheme = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  const asItIsNow = matchMedia(`(resolution: ${devicePixelRatio}dppx) and (prefers-color-scheme: ${scheme})`);
  const onChange = (): void => {
    if (!host.deref()) return;
    host.deref()?.onChange();
    watchScreen(host, signal);
  };
  asItIsNow.addEventListener('change', onChange, { once: true, signal });
}
