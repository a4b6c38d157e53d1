import type { PixelBox, Size } from './context.js';

/** A larger bitmap stays blank: Firefox limits a side, and Safari on iOS the area. */
const MAX_BITMAP = { side: 32767, area: 4096 * 4096 };

/** The CSS `zoom` of an element, times that of each element around it. */
export function zoomOf(element: Element): number {
  if (element.currentCSSZoom !== undefined) return element.currentCSSZoom;
  // Safari zooms too, but does not give the product.
  let zoom = 1;
  for (let around: Element | null = element; around; around = parentOf(around)) {
    zoom *= Number.parseFloat(getComputedStyle(around).zoom) || 1;
  }
  return zoom;
}

/** The element that this one is laid out in, also across the edge of a shadow root. */
export function parentOf(element: Element): Element | null {
  return element.assignedSlot ?? element.parentElement ?? (element.parentNode as ShadowRoot | null)?.host ?? null;
}

/** The nearest element around this one that has a width of its own. */
export function containerOf(element: Element): Element | null {
  let container = parentOf(element);
  while (container && ['inline', 'contents'].includes(getComputedStyle(container).display)) {
    container = parentOf(container);
  }
  return container;
}

/** The size of an element's content box, to whole CSS pixels. It is 0 if the element is not laid out. */
export function roomIn(element: Element | null): Size {
  if (!element?.clientWidth) return { width: 0, height: 0 };
  const { paddingLeft, paddingRight, paddingTop, paddingBottom } = getComputedStyle(element);
  return {
    width: Math.max(0, element.clientWidth - pixels(paddingLeft) - pixels(paddingRight)),
    height: Math.max(0, element.clientHeight - pixels(paddingTop) - pixels(paddingBottom)),
  };
}

/** The content box, of this size in CSS pixels, in the terms of `offsetX` and `offsetY`. They undo a transform, but not a zoom. */
export function offsetBox(element: Element, { width, height }: Size): PixelBox {
  const style = getComputedStyle(element);
  const border = { left: pixels(style.borderLeftWidth), top: pixels(style.borderTopWidth) };
  const hasBorderInOffsets = border.left + border.top > 0 && doOffsetsHoldBorders();
  const left = pixels(style.paddingLeft) + (hasBorderInOffsets ? border.left : 0);
  const top = pixels(style.paddingTop) + (hasBorderInOffsets ? border.top : 0);
  const zoom = zoomOf(element);
  return { left: left * zoom, top: top * zoom, width: width * zoom, height: height * zoom };
}

/** The most bitmap pixels to a CSS pixel that every browser can hold for a canvas of this size. */
export function greatestRatio({ width, height }: Size): number {
  return Math.min(MAX_BITMAP.side / Math.max(width, height), Math.sqrt(MAX_BITMAP.area / (width * height)));
}

function pixels(length: string): number {
  return Number.parseFloat(length) || 0;
}

let offsetsHoldBorders: boolean | undefined;

/** WebKit counts `offsetX` from outside the border. The standard, Chromium and Firefox count from inside it. */
function doOffsetsHoldBorders(): boolean {
  offsetsHoldBorders ??= probeOffsetX(0) === probeOffsetX(8);
  return offsetsHoldBorders;
}

/** The `offsetX` of one and the same point, over a box with a border this wide. */
function probeOffsetX(borderWidth: number): number {
  const probe = document.createElement('div');
  probe.style.cssText = `all: initial; position: fixed; left: 0; top: 0; padding: 20px; border: ${borderWidth}px solid`;
  let offsetX = 0;
  probe.addEventListener('probe', (event) => {
    offsetX = (event as MouseEvent).offsetX;
  });
  document.documentElement.append(probe);
  probe.dispatchEvent(new MouseEvent('probe', { clientX: 20, clientY: 20, view: window }));
  probe.remove();
  return offsetX;
}
