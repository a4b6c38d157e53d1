/** What is drawn with, in a page or in a Worker. */
export type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

export interface Point {
  x: number;
  y: number;
}

export interface PixelBox {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** A canvas of our own, which is never shown. */
export function createContext(width: number, height: number): Context {
  if (typeof document === 'undefined') return new OffscreenCanvas(width, height).getContext('2d')!;
  return Object.assign(document.createElement('canvas'), { width, height }).getContext('2d')!;
}

export function isColor(value: unknown): boolean {
  if (typeof value !== 'string') return false;
  if (typeof CSS !== 'undefined') return CSS.supports('color', value);
  // A Worker has no `CSS`, but its gradients refuse what is not a colour.
  try {
    createContext(1, 1).createLinearGradient(0, 0, 0, 1).addColorStop(0, value);
    return true;
  } catch {
    return false;
  }
}
