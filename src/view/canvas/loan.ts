import { describe, isA, refuseInput } from '../../config/check.js';
import type { Context } from './context.js';
import { ElementHost, restoreAttribute } from './element-host.js';
import { type Host, PLAIN_PEN } from './host.js';
import { type CanvasHandle, isTransferred, remoteHost } from './transfer.js';

/** What a view can draw on: a canvas element, an `OffscreenCanvas`, or in a Worker what `transferCanvas` sent. */
export type CanvasTarget = HTMLCanvasElement | OffscreenCanvas | CanvasHandle;

type Canvas = HTMLCanvasElement | OffscreenCanvas;

/** The view that has borrowed a canvas. */
export interface Borrower {
  /** Whether its source has closed. Its last picture then stays only until another view asks for the canvas. */
  readonly isFinished: boolean;
  dispose(): void;
}

export interface Loan {
  context: Context;
  host: Host;
  /** Gives the canvas back, blank and as it was found. */
  end(): void;
}

const borrowers = new WeakMap<Canvas, Borrower>();

export function isCanvasElement(target: CanvasTarget): target is HTMLCanvasElement {
  return (target as HTMLCanvasElement | undefined)?.localName === 'canvas';
}

/** Lends a canvas to one view at a time. `onChange` is called after any change of the host's placement. */
export function borrow(target: CanvasTarget, borrower: Borrower, bareAspect: number, onChange: () => void): Loan {
  const canvas = findCanvas(target);
  const previous = borrowers.get(canvas);
  if (previous?.isFinished === false) {
    refuseInput('This canvas already shows a spectrogram, a waveform or bars. Call dispose() on that view first.');
  }
  previous?.dispose();
  const context = openContext(canvas);
  const restoreSize = rememberSize(canvas);
  const host = openHost(target, bareAspect, onChange);
  borrowers.set(canvas, borrower);
  const end = (): void => {
    host.release();
    context.clearRect(0, 0, canvas.width, canvas.height);
    restoreSize();
    borrowers.delete(canvas);
  };
  return { context, host, end };
}

function findCanvas(target: CanvasTarget): Canvas {
  if (isTransferred(target)) return target.transfer[0];
  if (isCanvasElement(target) || isA('OffscreenCanvas', target)) return target as Canvas;
  return refuseInput(`The canvas is ${describe(target)}. Pass a <canvas> element, or an OffscreenCanvas.`);
}

function openContext(canvas: Canvas): Context {
  let context: Context | null;
  try {
    context = (canvas as HTMLCanvasElement).getContext('2d');
  } catch {
    refuseInput('This canvas was transferred to a Worker. Draw on it there, or use a new canvas.');
  }
  return context ?? refuseInput('This canvas has a context that is not 2D. Use a new canvas.');
}

/** Returns the function that restores an element's `width` and `height` attributes. */
function rememberSize(canvas: Canvas): () => void {
  if (!isCanvasElement(canvas)) return () => {};
  const width = canvas.getAttribute('width');
  const height = canvas.getAttribute('height');
  return () => {
    restoreAttribute(canvas, 'width', width);
    restoreAttribute(canvas, 'height', height);
  };
}

function openHost(target: CanvasTarget, bareAspect: number, onChange: () => void): Host {
  if (isCanvasElement(target)) return new ElementHost(target, bareAspect, onChange);
  if (isTransferred(target)) return remoteHost(target, onChange);
  return plainHost(target as OffscreenCanvas);
}

/** An `OffscreenCanvas` by itself is in no page, and is as large as its owner makes it. */
function plainHost(canvas: OffscreenCanvas): Host {
  return {
    get placement() {
      const size = { width: canvas.width, height: canvas.height };
      return {
        size,
        box: { left: 0, top: 0, ...size },
        ratio: 1,
        pen: PLAIN_PEN,
        pointer: undefined,
        backdrop: ['#fff'],
      };
    },
    setLabel() {},
    release() {},
  };
}
