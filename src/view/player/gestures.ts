import { restoreAttribute } from '../canvas/element-host.js';

/** What the wheel, the pointers and the keys ask for. An `x` is a pointer event's `offsetX`. */
export interface Controls {
  /** The width of the plot in CSS pixels. */
  plotWidth(): number;
  /** Magnifies by `factor` about `x`, or else about a point of its own choice. Says whether anything moved. */
  zoom(factor: number, x?: number): boolean;
  /** Shows what lies this many CSS pixels later. Says whether anything moved. */
  pan(pixels: number): boolean;
  /** Goes to the time at `x`. */
  seek(x: number): void;
  /** Plays or pauses. Says whether there was anything to play. */
  togglePlay(): boolean;
}

/** The wheel doubles the magnification over this many pixels. A pinch on a trackpad sends much smaller steps. */
const WHEEL_PIXELS_TO_DOUBLE = 240;
const PINCH_PIXELS_TO_DOUBLE = 70;
/** CSS pixels in each of a wheel event's `deltaMode` units: a pixel, a line and a page. */
const WHEEL_UNITS = [1, 16, 400];
/** A pointer that moves fewer CSS pixels than this has clicked, and not dragged. */
const CLICK_SLOP = 5;
/** An arrow key pans by this share of the plot. */
const KEY_STEP = 0.1;

/** Lets the user drive the controls through a canvas, until the signal aborts. */
export function watchGestures(canvas: HTMLCanvasElement, controls: Controls, signal: AbortSignal): void {
  makeOperable(canvas, signal);
  canvas.addEventListener('wheel', (event) => onWheel(event, controls), { signal, passive: false });
  canvas.addEventListener('keydown', (event) => onKey(event, controls), { signal });
  watchPointers(canvas, controls, signal);
}

function makeOperable(canvas: HTMLCanvasElement, signal: AbortSignal): void {
  const role = canvas.getAttribute('role');
  const tabIndex = canvas.getAttribute('tabindex');
  const hadStyle = canvas.hasAttribute('style');
  const { touchAction } = canvas.style;
  // Screen readers keep the keys to themselves over an image.
  if (role === 'img') canvas.setAttribute('role', 'application');
  canvas.setAttribute('tabindex', tabIndex ?? '0');
  // A vertical swipe still scrolls the page.
  canvas.style.touchAction = touchAction || 'pan-y';
  signal.addEventListener('abort', () => {
    restoreAttribute(canvas, 'role', role);
    restoreAttribute(canvas, 'tabindex', tabIndex);
    canvas.style.touchAction = touchAction;
    if (!hadStyle && !canvas.getAttribute('style')) canvas.removeAttribute('style');
  });
}

function onWheel(event: WheelEvent, controls: Controls): void {
  const unit = WHEEL_UNITS[event.deltaMode] ?? 1;
  const isSideways = Math.abs(event.deltaX) > Math.abs(event.deltaY);
  const pixels = unit * (isSideways ? event.deltaX : event.deltaY);
  // Browsers report a pinch on a trackpad as the wheel with Ctrl held.
  const pixelsToDouble = event.ctrlKey ? PINCH_PIXELS_TO_DOUBLE : WHEEL_PIXELS_TO_DOUBLE;
  const isPan = isSideways || event.shiftKey;
  const hasMoved = isPan ? controls.pan(pixels) : controls.zoom(2 ** (-pixels / pixelsToDouble), event.offsetX);
  // With the whole clip on show, the wheel goes on to scroll the page. It must not zoom the page, or go back from it.
  if (hasMoved || event.ctrlKey || isSideways) event.preventDefault();
}

function onKey(event: KeyboardEvent, controls: Controls): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const step = KEY_STEP * controls.plotWidth();
  const actions: Record<string, () => boolean> = {
    ArrowLeft: () => controls.pan(-step),
    ArrowRight: () => controls.pan(step),
    Home: () => controls.pan(Number.NEGATIVE_INFINITY),
    End: () => controls.pan(Number.POSITIVE_INFINITY),
    '+': () => controls.zoom(2),
    '=': () => controls.zoom(2),
    '-': () => controls.zoom(1 / 2),
    '0': () => controls.zoom(0),
    ' ': () => controls.togglePlay(),
  };
  const action = actions[event.key];
  if (!action) return;
  const wasUsed = action();
  if (wasUsed || event.key !== ' ') event.preventDefault();
}

/** One pointer clicks or drags. Two pinch, and what lies under each stays under it. */
function watchPointers(canvas: HTMLCanvasElement, controls: Controls, signal: AbortSignal): void {
  /** The `offsetX` at which each pointer that is down was last acted on. */
  const held = new Map<number, number>();
  let isDragging = false;

  function onDown(event: PointerEvent): void {
    if (event.button !== 0) return;
    held.set(event.pointerId, event.offsetX);
    isDragging = held.size > 1;
    // A pointer that a script has made up cannot be captured.
    if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
  }

  function onMove({ pointerId, offsetX }: PointerEvent): void {
    const before = held.get(pointerId);
    if (before === undefined) return;
    isDragging ||= Math.abs(offsetX - before) >= CLICK_SLOP;
    if (!isDragging) return;
    const other = [...held].find(([id]) => id !== pointerId)?.[1];
    held.set(pointerId, offsetX);
    if (other === undefined) {
      controls.pan(before - offsetX);
      return;
    }
    const distance = (x: number): number => Math.max(CLICK_SLOP, Math.abs(x - other));
    controls.zoom(distance(offsetX) / distance(before), other);
  }

  function onUp({ pointerId, offsetX }: PointerEvent): void {
    if (held.delete(pointerId) && !isDragging) controls.seek(offsetX);
  }

  canvas.addEventListener('pointerdown', onDown, { signal });
  canvas.addEventListener('pointermove', onMove, { signal });
  canvas.addEventListener('pointerup', onUp, { signal });
  canvas.addEventListener('pointercancel', ({ pointerId }) => held.delete(pointerId), { signal });
}
