/** What is drawn with, in a page or in a Worker. */
export type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export interface PixelBox extends Size {
  left: number;
  top: number;
}

/** A canvas of our own, which is never shown. */
export function createContext(width: number, height: number): Context {
  if (typeof document === 'undefined') return new OffscreenCanvas(width, height).getContext('2d')!;
  return Object.assign(document.createElement('canvas'), { width, height }).getContext('2d')!;
}

export function isColor(value: unknown): boolean {
  // A Worker has no `CSS`.
  if (typeof CSS === 'undefined') return isPaint(value);
  return typeof value === 'string' && CSS.supports('color', value);
}

/** Whether a canvas can paint with it. `fillStyle` ignores what it cannot, such as `var(--x)`, but a gradient throws. */
export function isPaint(value: unknown): boolean {
  if (typeof value !== 'string') return false;
  if (value.toLowerCase() === 'currentcolor') return true;
  try {
    createContext(1, 1).createLinearGradient(0, 0, 0, 1).addColorStop(0, value);
    return true;
  } catch {
    return false;
  }
}
