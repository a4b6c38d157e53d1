import type { Analysis } from '../clip/analyze.js';
import { boolean, refuseInput } from '../config/check.js';
import type { Frame } from '../features/frame.js';
import type { Feature } from '../features/index.js';
import { drawPlot, drawReadout, drawScales, plotBox } from './chart.js';
import { History } from './history.js';
import { checkFields, checkFit, DEFAULT_SECONDS, type SpectrogramOptions } from './options.js';
import { Picture, type Reading } from './picture.js';
import { checkSource, type FrameSource, findBands, isLive, readClip, type Source } from './source.js';
import { Surface } from './surface.js';
import { formatNumber } from './ticks.js';

export interface Spectrogram<F extends Feature = Feature> {
  /** While true the picture stands still. Frames are still recorded, so it leaves no gap. */
  frozen: boolean;
  /** Changes some options; `undefined` restores a default. Only a new `feature` loses the history. */
  update(options: Partial<SpectrogramOptions<F>>): void;
  /** What is shown at a pointer event's `offsetX` and `offsetY`; `undefined` in a gap or outside the plot. */
  read(x: number, y: number): Reading | undefined;
  /** The picture with its axes, at the screen's resolution. */
  toPng(): Promise<Blob>;
  /** Ends the subscription, and leaves the canvas blank and as it was found. May be called twice. */
  dispose(): void;
}

/** Draws a vector feature over time: scrolling for an analyzer, whole for the result of `analyze`. */
export function createSpectrogram<F extends Feature>(
  canvas: HTMLCanvasElement,
  source: FrameSource<F> | Analysis<F>,
  options: SpectrogramOptions<NoInfer<F>>,
): Spectrogram<F> {
  return new View(canvas, source as Source, options);
}

class View implements Spectrogram {
  readonly #source: Source;
  readonly #surface: Surface;
  readonly #unsubscribe: (() => void) | undefined;
  #options: SpectrogramOptions;
  #history: History;
  /** What is shown in place of the history while frozen. */
  #snapshot: History | undefined;
  /** Made when it is next needed. */
  #picture: Picture | undefined;
  /** What the scales on the canvas were drawn for. */
  #scales: { picture: Picture; look: string } | undefined;
  #animationFrame: number | undefined;
  #isDisposed = false;

  constructor(canvas: HTMLCanvasElement, source: Source, options: SpectrogramOptions) {
    checkSource(source);
    checkFields(options, '');
    checkFit(options, findBands(source, options.feature), isLive(source));
    this.#source = source;
    this.#options = { ...options };
    this.#history = this.#openHistory(options);
    const onResize = (): void => {
      this.#picture = undefined;
      this.#draw();
    };
    this.#surface = new Surface(canvas, onResize, () => this.#requestDraw());
    try {
      this.#invalidate();
      this.#unsubscribe = isLive(source) ? source.subscribe((frame) => this.#add(frame), { reuse: true }) : undefined;
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  get frozen(): boolean {
    return this.#snapshot !== undefined;
  }

  set frozen(frozen: boolean) {
    boolean(frozen, 'frozen');
    if (frozen === this.frozen || this.#isDisposed) return;
    this.#snapshot = frozen ? this.#history.snapshot() : undefined;
    this.#invalidate();
  }

  update(changes: Partial<SpectrogramOptions>): void {
    this.#checkOpen();
    checkFields(changes, '');
    const options = { ...this.#options, ...changes };
    checkFit(options, findBands(this.#source, options.feature), isLive(this.#source));
    if (options.feature !== this.#options.feature) {
      this.#history = this.#openHistory(options);
      this.#snapshot &&= this.#history.snapshot();
    } else if (isLive(this.#source)) {
      this.#history.seconds = this.#shown.seconds = options.seconds ?? DEFAULT_SECONDS;
    }
    this.#options = options;
    this.#invalidate();
  }

  read(x: number, y: number): Reading | undefined {
    this.#checkOpen();
    const point = this.#surface.toDevicePixels({ x, y });
    return this.#needPicture().read(point.x, point.y);
  }

  async toPng(): Promise<Blob> {
    this.#checkOpen();
    this.#draw({ readout: false });
    const copy = this.#surface.copy();
    this.#requestDraw();
    const png = await new Promise<Blob | null>((resolve) => copy.toBlob(resolve));
    if (!png) refuseInput('The browser could not encode the canvas. Make it smaller.');
    return png;
  }

  dispose(): void {
    if (this.#isDisposed) return;
    this.#isDisposed = true;
    this.#unsubscribe?.();
    if (this.#animationFrame !== undefined) cancelAnimationFrame(this.#animationFrame);
    this.#surface.release();
    this.#history.columns = [];
    this.#snapshot = this.#picture = this.#scales = undefined;
  }

  get #shown(): History {
    return this.#snapshot ?? this.#history;
  }

  #checkOpen(): void {
    if (this.#isDisposed) refuseInput('This spectrogram was disposed. Create a new one.');
  }

  #openHistory({ feature, seconds = DEFAULT_SECONDS }: SpectrogramOptions): History {
    const source = this.#source;
    return isLive(source) ? new History(source.info.features[feature], seconds) : readClip(source, feature);
  }

  #add(frame: Frame): void {
    const { feature } = this.#options;
    const { features, hopDuration } = this.#source.info;
    const history = this.#history;
    const isNewConfig = features[feature] !== history.bands;
    if (isNewConfig) history.bands = features[feature];
    const wentBack = history.rewind(frame.time);
    const column = history.add(frame.time, hopDuration, frame[feature]);
    if (this.frozen) return;
    if (isNewConfig || wentBack || history.columns.length === 1) this.#picture = undefined;
    this.#picture?.add(column);
    this.#requestDraw();
  }

  #invalidate(): void {
    const { feature, label } = this.#options;
    const span = `${isLive(this.#source) ? 'the last ' : ''}${formatNumber(this.#shown.seconds)} seconds`;
    this.#surface.setLabel(label, `Spectrogram of ${feature} over ${span}${this.frozen ? ', frozen' : ''}`);
    this.#picture = undefined;
    this.#requestDraw();
  }

  #needPicture(): Picture {
    this.#picture ??= new Picture(this.#shown, this.#options, plotBox(this.#surface), isLive(this.#source));
    return this.#picture;
  }

  /** Animation frames only show the picture. It is the audio frames that move it. */
  #requestDraw(): void {
    this.#animationFrame ??= requestAnimationFrame(() => {
      this.#animationFrame = undefined;
      this.#draw();
    });
  }

  #draw({ readout = true } = {}): void {
    const surface = this.#surface;
    const picture = this.#needPicture();
    const look = JSON.stringify([picture.range, surface.pen]);
    if (this.#scales?.picture !== picture || this.#scales.look !== look) drawScales(surface, picture);
    this.#scales = { picture, look };
    drawPlot(surface, picture);
    if (readout && surface.pointer) drawReadout(surface, picture, surface.toDevicePixels(surface.pointer));
  }
}
