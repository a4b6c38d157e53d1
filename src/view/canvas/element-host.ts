import type { PixelBox, Point, Size } from './context.js';
import { offsetBox, parentOf } from './geometry.js';
import { type Host, type Pen, PLAIN_PEN, type Placement } from './host.js';
import { Sizer } from './sizer.js';

const POINTER_EVENTS = ['pointerdown', 'pointermove', 'pointerleave'] as const;

/** The page's canvas element, on loan: its size, pixel ratio, pointer and label. `release` gives it back as it was. */
export class ElementHost implements Host, Placement {
  pointer: Point | undefined;
  readonly #canvas: HTMLCanvasElement;
  readonly #onChange: () => void;
  readonly #style: CSSStyleDeclaration;
  readonly #sizer: Sizer;
  readonly #released = new AbortController();
  readonly #foundRole: string | null;
  readonly #foundLabel: string | null;

  /** `onChange` is called after any change of the placement. */
  constructor(canvas: HTMLCanvasElement, bareAspect: number, onChange: () => void) {
    this.#canvas = canvas;
    this.#onChange = onChange;
    this.#style = getComputedStyle(canvas);
    this.#foundRole = canvas.getAttribute('role');
    this.#foundLabel = canvas.getAttribute('aria-label');
    canvas.setAttribute('role', this.#foundRole ?? 'img');
    this.#sizer = new Sizer(canvas, bareAspect, onChange);
    const { signal } = this.#released;
    for (const type of POINTER_EVENTS) canvas.addEventListener(type, (event) => this.#onPointer(event), { signal });
  }

  get placement(): Placement {
    return this;
  }

  get size(): Size {
    return this.#sizer.size;
  }

  /** Measured afresh, as nothing announces a new padding or border. */
  get box(): PixelBox {
    return offsetBox(this.#canvas, this.size);
  }

  get ratio(): number {
    return this.#sizer.ratio;
  }

  get pen(): Pen {
    const { color, fontFamily } = this.#style;
    return { color: color || PLAIN_PEN.color, fontFamily: fontFamily || PLAIN_PEN.fontFamily };
  }

  get backdrop(): string[] {
    const layers: string[] = [];
    for (let element: Element | null = this.#canvas; element; element = parentOf(element)) {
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
    this.#sizer.release();
    restoreAttribute(this.#canvas, 'role', this.#foundRole);
    restoreAttribute(this.#canvas, 'aria-label', this.#foundLabel);
  }

  #onPointer({ type, offsetX, offsetY }: PointerEvent): void {
    this.pointer = type === 'pointerleave' ? undefined : { x: offsetX, y: offsetY };
    this.#onChange();
  }
}

export function restoreAttribute(element: Element, name: string, value: string | null): void {
  if (value === null) element.removeAttribute(name);
  else element.setAttribute(name, value);
}
