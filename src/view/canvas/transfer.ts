import { abortSignal, assertValid, describe, fields, refuseInput } from '../../config/check.js';
import { ElementHost } from './element-host.js';
import { type Host, PLAIN_ASPECT, type Placement } from './host.js';

/** A canvas on its way to a Worker. Put `transfer` in the transfer list of `postMessage`, and draw on it there. */
export interface CanvasHandle {
  /** What `postMessage` must move rather than copy. */
  readonly transfer: Transferable[];
}

/** The options of `transferCanvas`. */
export interface TransferOptions {
  /** Stops telling the Worker of the canvas's size and pointer. Default: that goes on while the Worker lives. */
  signal?: AbortSignal;
}

/** What a `CanvasHandle` really holds. */
export interface TransferredCanvas {
  transfer: [canvas: OffscreenCanvas, port: MessagePort];
  placement: Placement;
}

/** From the Worker to the page. The page's own messages are each a `Placement`. */
interface LabelMessage {
  given: string | undefined;
  fallback: string;
}

/**
 * Hands a canvas to a Worker, for good. The page goes on telling the Worker of its size, pixel ratio, colour and
 * pointer, so a view behaves there as it does in the page.
 *
 * @example
 * const canvas = transferCanvas(document.querySelector('canvas')!);
 * const reader = analyzer.createReader();
 * worker.postMessage({ canvas, reader }, [...canvas.transfer, ...reader.transfer]);
 * // In the Worker:
 * onmessage = ({ data }) => createSpectrogram(data.canvas, openReader(data.reader), { feature: 'logMel' });
 */
export function transferCanvas(canvas: HTMLCanvasElement, options: TransferOptions = {}): CanvasHandle {
  assertValid(options, '', fields<TransferOptions>({ signal: abortSignal }));
  const offscreen = takeControl(canvas);
  const { port1: port, port2: workerPort } = new MessageChannel();
  const tellWorker = (): void => port.postMessage(copyPlacement(host));
  const host: ElementHost = new ElementHost(canvas, PLAIN_ASPECT, tellWorker);
  host.setLabel(undefined, 'A picture of sound');
  port.onmessage = ({ data }: MessageEvent<LabelMessage>) => {
    host.setLabel(data.given, data.fallback);
    // A view sets its label at each `update`, which is also how it is told of a new theme.
    tellWorker();
  };
  const handle: TransferredCanvas = { transfer: [offscreen, workerPort], placement: copyPlacement(host) };

  const stop = (): void => {
    port.close();
    host.release();
  };
  if (options.signal?.aborted) stop();
  else options.signal?.addEventListener('abort', stop, { once: true });
  return handle;
}

function takeControl(canvas: HTMLCanvasElement): OffscreenCanvas {
  if (canvas?.localName !== 'canvas') refuseInput(`The canvas is ${describe(canvas)}. Pass a <canvas> element.`);
  if (!canvas.transferControlToOffscreen) refuseInput('This browser cannot draw in a Worker. Draw in the page.');
  try {
    return canvas.transferControlToOffscreen();
  } catch {
    return refuseInput('This canvas was drawn on, or transferred, before. Use a new canvas.');
  }
}

function copyPlacement({ size, box, ratio, pen, pointer, backdrop }: Placement): Placement {
  return { size, box, ratio, pen, pointer, backdrop };
}

export function isTransferred(value: unknown): value is TransferredCanvas {
  const { transfer, placement } = Object(value) as Partial<TransferredCanvas>;
  return placement !== undefined && transfer?.[1] instanceof MessagePort;
}

/** The Worker's side of `transferCanvas`. */
export function remoteHost(handle: TransferredCanvas, onChange: () => void): Host {
  const [, port] = handle.transfer;
  let isReleased = false;
  // The handle is kept current even after `release`, for the next view to draw on it.
  port.onmessage = ({ data }: MessageEvent<Placement>) => {
    handle.placement = data;
    if (!isReleased) onChange();
  };
  return {
    get placement() {
      return handle.placement;
    },
    setLabel: (given, fallback) => port.postMessage({ given, fallback } satisfies LabelMessage),
    release() {
      isReleased = true;
    },
  };
}
