import { describe, refuseInput } from '../config/check.js';

export interface Point {
  x: number;
  y: number;
}

export function createContext(width: number, height: number): CanvasRenderingContext2D {
  return Object.assign(document.createElement('canvas'), { width, height }).getContext('2d')!;
}

const canvasesInUse = new WeakSet<HTMLCanvasElement>();

function claim(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  if (canvas?.localName !== 'canvas') refuseInput(`The canvas is ${describe(canvas)}. Pass a <canvas> element.`);
  if (canvasesInUse.has(canvas)) refuseInput('This canvas already shows a spectrogram. Call its dispose() first.');
  const context = canvas.getContext('2d') ?? refuseInput('This canvas has a context that is not 2D. Use a new canvas.');
  canvasesInUse.add(canvas);
  return context;
}

/** The page's canvas, on loan: its size, pixel ratio, pointer and label. `release` gives it back as it was. */
export class Surface {
  readonly context: CanvasRenderingContext2D;
  /** Device pixels to a CSS pixel. */
  ratio = 1;
  /** As a pointer event's `offsetX` and `offsetY`. */
  pointer: Point | undefined;
  readonly #canvas: HTMLCanvasElement;
  readonly #style: CSSStyleDeclaration;
  readonly #released = new AbortController();
  readonly #observer: ResizeObserver;
  readonly #attributes: Map<string, string | null>;
  readonly #replacedStyles = new Map<string, string>();
  readonly #isContained = CSS.supports('contain-intrinsic-size', '1px');
  /** The content box in CSS pixels. */
  #box: Point & { width: number; height: number };

  /** `onResize` must draw at once, for the canvas is blank and about to be shown. */
  constructor(canvas: HTMLCanvasElement, onResize: () => void, onPointer: () => void) {
    this.context = claim(canvas);
    this.#canvas = canvas;
    this.#style = getComputedStyle(canvas);
    const names = ['width', 'height', 'role', 'aria-label'];
    this.#attributes = new Map(names.map((name) => [name, canvas.getAttribute(name)]));
    canvas.setAttribute('role', canvas.getAttribute('role') ?? 'img');
    this.#holdNaturalSize();
    this.#box = { x: 0, y: 0, width: canvas.clientWidth || canvas.width, height: canvas.clientHeight || canvas.height };
    this.#fit();

    const { signal } = this.#released;
    this.#observer = new ResizeObserver(([entry]) => {
      // A hidden canvas keeps its last size.
      if (!entry?.contentRect.width || !entry.contentRect.height) return;
      this.#box = entry.contentRect;
      if (this.#fit()) onResize();
    });
    this.#observer.observe(canvas);
    const watchRatio = (): void => {
      const onChange = (): void => {
        if (this.#fit()) onResize();
        watchRatio();
      };
      matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', onChange, { once: true, signal });
    };
    watchRatio();
    const track = ({ type, offsetX, offsetY }: PointerEvent): void => {
      this.pointer = type === 'pointerleave' ? undefined : { x: offsetX, y: offsetY };
      onPointer();
    };
    for (const type of ['pointerdown', 'pointermove', 'pointerleave'] as const) {
      canvas.addEventListener(type, track, { signal });
    }
  }

  /** Labels take the canvas's CSS colour and typeface, so they suit any theme. */
  get pen(): { color: string; fontFamily: string } {
    return { color: this.#style.color || 'grey', fontFamily: this.#style.fontFamily || 'sans-serif' };
  }

  toDevicePixels({ x, y }: Point): Point {
    return { x: (x - this.#box.x) * this.ratio, y: (y - this.#box.y) * this.ratio };
  }

  setLabel(given: string | undefined, fallback: string): void {
    this.#canvas.setAttribute('aria-label', given ?? this.#attributes.get('aria-label') ?? fallback);
  }

  /** A copy of the canvas on the colour that is behind it, without which its labels might not be legible. */
  copy(): HTMLCanvasElement {
    const { width, height } = this.#canvas;
    const layers: string[] = [];
    for (let element: Element | null = this.#canvas; element; element = element.parentElement) {
      layers.unshift(getComputedStyle(element).backgroundColor);
    }
    const context = createContext(width, height);
    const scheme = this.#style.colorScheme;
    const prefersDark = !scheme.includes('light') || matchMedia('(prefers-color-scheme: dark)').matches;
    for (const color of [scheme.includes('dark') && prefersDark ? '#121212' : '#fff', ...layers]) {
      context.fillStyle = color;
      context.fillRect(0, 0, width, height);
    }
    context.drawImage(this.#canvas, 0, 0);
    return context.canvas;
  }

  release(): void {
    const canvas = this.#canvas;
    this.#released.abort();
    this.#observer.disconnect();
    this.context.clearRect(0, 0, canvas.width, canvas.height);
    for (const [name, value] of this.#attributes) {
      if (value === null) canvas.removeAttribute(name);
      else canvas.setAttribute(name, value);
    }
    for (const [name, value] of this.#replacedStyles) canvas.style.setProperty(name, value);
    canvasesInUse.delete(canvas);
  }

  /**
   * Where CSS gives no size, a canvas is as large as its bitmap, so a bitmap that followed the size would double it
   * without end at pixel ratio 2. Containment makes layout go on seeing the first size. Safari has it from 17; before
   * that the bitmap stays at ratio 1.
   */
  #holdNaturalSize(): void {
    if (!this.#isContained) return;
    const { width, height, style } = this.#canvas;
    const { aspectRatio } = this.#style;
    const styles = {
      contain: 'size',
      'contain-intrinsic-size': `${width}px ${height}px`,
      ...((!aspectRatio || aspectRatio.startsWith('auto')) && { 'aspect-ratio': `${width} / ${height}` }),
    };
    for (const [name, value] of Object.entries(styles)) {
      this.#replacedStyles.set(name, style.getPropertyValue(name));
      style.setProperty(name, value);
    }
  }

  /** Gives the bitmap one pixel for each of the screen's. Says whether that changed anything. */
  #fit(): boolean {
    const ratio = this.#isContained ? devicePixelRatio : 1;
    const width = Math.max(1, Math.round(this.#box.width * ratio));
    const height = Math.max(1, Math.round(this.#box.height * ratio));
    if (ratio === this.ratio && width === this.#canvas.width && height === this.#canvas.height) return false;
    this.ratio = ratio;
    Object.assign(this.#canvas, { width, height });
    return true;
  }
}
