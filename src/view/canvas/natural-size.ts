import type { Size } from './context.js';
import { containerOf, roomIn, zoomOf } from './geometry.js';

/** The width of a canvas that has no size of its own, in CSS pixels, where its parent has the room. */
const USEFUL_WIDTH = 800;
const ATTRIBUTE = 'data-melstream';

interface Rule {
  /** Held weakly, as a shadow root would keep its canvas alive. */
  root: WeakRef<Document | ShadowRoot>;
  sheet: CSSStyleSheet;
}

/** Takes away the rule of a canvas that the page dropped without `dispose`. */
const droppedCanvases = new FinalizationRegistry(removeRule);

/**
 * The size that a canvas has wherever the page's CSS gives it none.
 *
 * Left alone, that is the size of its bitmap, so a bitmap that followed the canvas would double it without end at
 * pixel ratio 2. Containment makes layout see a size of our choice instead. An inline style would overrule the page,
 * so the rule is in a style sheet, in the weakest cascade layer. A constructed sheet also passes a strict `style-src`.
 * The rule also makes the bitmap fill its box, which `object-fit` could otherwise crop or shift.
 */
export class NaturalSize {
  /** Safari has it from 17. */
  static get isSupported(): boolean {
    return CSS.supports('contain-intrinsic-size', '1px') && 'adoptedStyleSheets' in document;
  }

  /** Whether the size follows the parent's, for want of `width` and `height` attributes. */
  readonly isBare: boolean;
  readonly #canvas: HTMLCanvasElement;
  /** Random, as a page may hold two copies of the library. */
  readonly #id = Math.random().toString(36).slice(2);
  /** Whose shape the canvas keeps. */
  readonly #given: Size;
  #width: number;
  #roomWhenApplied = 0;
  #applied: Rule | undefined;

  /** `bareAspect` is the width over the height of a canvas that has neither. */
  constructor(canvas: HTMLCanvasElement, bareAspect: number) {
    this.#canvas = canvas;
    this.isBare = !canvas.hasAttribute('width') && !canvas.hasAttribute('height');
    this.#width = Math.max(1, canvas.width);
    this.#given = { width: this.#width, height: this.isBare ? this.#width / bareAspect : Math.max(1, canvas.height) };
    canvas.setAttribute(ATTRIBUTE, this.#id);
    this.apply();
  }

  /** In CSS pixels. */
  get size(): Size {
    return { width: this.#width, height: (this.#width * this.#given.height) / this.#given.width };
  }

  /** Whether the rule reaches the canvas. It stops doing so when the canvas moves to another document or shadow root. */
  get isInForce(): boolean {
    return this.#applied !== undefined && this.#root.adoptedStyleSheets.includes(this.#applied.sheet);
  }

  /** Whether the rule is out of force, or was written for a parent of another width. */
  get isStale(): boolean {
    if (!this.#canvas.isConnected) return false;
    return !this.isInForce || (this.isBare && this.#room !== this.#roomWhenApplied);
  }

  /** Writes the rule for where the canvas is now. */
  apply(): void {
    if (!this.isInForce) this.#adoptSheet();
    if (this.isBare) {
      // A parent that shrinks to fit its content shows how much room there is only when the canvas asks for it all.
      this.#width = USEFUL_WIDTH;
      this.#write('max-width: 100%');
      this.#width = this.#room;
    }
    this.#write();
    // It may differ from the width, as when the canvas's own border widens its parent.
    if (this.isBare) this.#roomWhenApplied = this.#room;
  }

  release(): void {
    this.#removeRule();
    this.#canvas.removeAttribute(ATTRIBUTE);
  }

  get #root(): Document | ShadowRoot {
    const canvas = this.#canvas;
    return canvas.isConnected ? (canvas.getRootNode() as Document | ShadowRoot) : canvas.ownerDocument;
  }

  /** The width that a bare canvas should have in its parent as it is now. */
  get #room(): number {
    const container = containerOf(this.#canvas);
    const room = container ? (roomIn(container).width * zoomOf(container)) / zoomOf(this.#canvas) : 0;
    return Math.min(USEFUL_WIDTH, room || USEFUL_WIDTH);
  }

  #adoptSheet(): void {
    this.#removeRule();
    // A document adopts only the sheets that its own window has made.
    const ownWindow = this.#canvas.ownerDocument.defaultView;
    if (!ownWindow) return;
    const root = this.#root;
    const sheet = new ownWindow.CSSStyleSheet();
    root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
    this.#applied = { root: new WeakRef(root), sheet };
    droppedCanvases.register(this, this.#applied, this);
  }

  #write(more = ''): void {
    const { width, height } = this.size;
    this.#applied?.sheet.replaceSync(`@layer ${weakestLayer(this.#root)} {
      [${ATTRIBUTE}="${this.#id}"] {
        contain: size !important;
        contain-intrinsic-size: ${width}px ${height}px;
        aspect-ratio: ${this.#given.width} / ${this.#given.height};
        object-fit: fill !important;
        object-position: 50% 50% !important;
        ${more}
      }
    }`);
  }

  #removeRule(): void {
    if (this.#applied) removeRule(this.#applied);
    droppedCanvases.unregister(this);
    this.#applied = undefined;
  }
}

function removeRule(rule: Rule): void {
  const root = rule.root.deref();
  if (root) root.adoptedStyleSheets = root.adoptedStyleSheets.filter((sheet) => sheet !== rule.sheet);
}

/**
 * A layer of our own would be declared last, and so overrule the page's layers, which hold all of Tailwind's classes.
 * One that is nested in the page's first layer yields to them all.
 */
function weakestLayer(root: Document | ShadowRoot): string {
  for (const sheet of [...root.styleSheets, ...root.adoptedStyleSheets]) {
    for (const rule of readableRules(sheet)) {
      if (!rule.constructor.name.startsWith('CSSLayer')) continue;
      const { name, nameList } = rule as Partial<CSSLayerBlockRule & CSSLayerStatementRule>;
      const first = name ?? nameList?.[0];
      if (first && !first.endsWith('melstream')) return `${first}.melstream`;
    }
  }
  return 'melstream';
}

function readableRules(sheet: CSSStyleSheet): Iterable<CSSRule> {
  try {
    return sheet.cssRules;
  } catch {
    // It is of another origin.
    return [];
  }
}
