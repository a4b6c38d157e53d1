import { assertValid, boolean, refuseInput } from '../../config/check.js';
import type { Frame } from '../../features/frame.js';
import type { CanvasTarget } from '../canvas/loan.js';
import { checkNotAborted, type Painter, Surface } from '../canvas/surface.js';
import { checkViewFit } from '../common/options.js';
import { Pacer } from '../common/pacer.js';
import { checkViewSource, type FrameSource, findBands, hasClosed, isLive } from '../common/view-source.js';
import { createPalette, type Palette } from '../scales/color-map.js';
import { NO_KEY, toKey } from '../scales/ticks.js';
import { drawBars, drawBarsScales } from './chart.js';
import { Meter } from './meter.js';
import { BARS_FRAME_RATE, type BarsOptions, checkBarsFields } from './options.js';

/** Ties a live source's newest frame to a canvas. `Bars` describes its members. */
export class BarsView implements Painter {
  readonly #source: FrameSource;
  readonly #surface: Surface;
  readonly #pacer: Pacer;
  #options: BarsOptions;
  #palette: Palette;
  #meter: Meter;
  /** A copy of the frame on show, so that new options can be applied to bars that stand still. */
  #newest: Float32Array | undefined;
  #key = NO_KEY;
  #isFrozen = false;
  /** What the scales on the canvas were drawn for. */
  #scalesLook: string | undefined;

  constructor(canvas: CanvasTarget, source: FrameSource, options: BarsOptions) {
    checkViewSource(source);
    if (!isLive(source)) refuseInput('Bars show the newest frame of a live source. Pass an analyzer or an extractor.');
    this.#source = source;
    assertValid(options, '', checkBarsFields);
    this.#checkFit(options);
    this.#options = { ...options };
    this.#palette = createPalette(options.colorMap);
    this.#meter = new Meter(findBands(source, options.feature), this.#options);
    this.#pacer = new Pacer(source, () => this.#surface.requestDraw());
    this.#surface = new Surface(canvas, this);
    try {
      this.#surface.disposeOn(options.signal);
      this.#invalidate();
      this.#pacer.start((frame) => this.#add(frame));
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  get isFinished(): boolean {
    return hasClosed(this.#source);
  }

  get frozen(): boolean {
    return this.#isFrozen;
  }

  set frozen(frozen: boolean) {
    assertValid(frozen, 'frozen', boolean);
    if (this.#surface.isReleased) return;
    this.#isFrozen = frozen;
    this.#invalidate();
  }

  update(changes: Partial<BarsOptions>): void {
    this.#surface.checkOpen();
    assertValid(changes, '', checkBarsFields);
    const options = { ...this.#options, ...changes };
    this.#checkFit(options);
    const { time, bands } = this.#meter;
    if (options.feature !== this.#options.feature) this.#newest = undefined;
    this.#options = options;
    this.#palette = createPalette(options.colorMap);
    this.#meter = new Meter(this.#newest ? bands : findBands(this.#source, options.feature), options);
    if (this.#newest) this.#meter.add(time, this.#newest);
    this.#surface.disposeOn(options.signal);
    this.#invalidate();
  }

  async toPng(): Promise<Blob> {
    this.#surface.checkOpen();
    this.#pacer.catchUp();
    this.draw();
    return this.#surface.toPng();
  }

  dispose(): void {
    if (this.#surface.isReleased) return;
    this.#pacer.stop();
    this.#surface.release();
  }

  onResize(): void {
    this.#scalesLook = undefined;
  }

  draw(): void {
    const look = JSON.stringify([this.#meter.range, this.#surface.pen, this.#key]);
    if (look !== this.#scalesLook) drawBarsScales(this.#surface, this.#meter, this.#options, this.#key);
    this.#scalesLook = look;
    drawBars(this.#surface, this.#meter, this.#options, this.#palette);
    this.#pacer.onDraw(this.#isFrozen ? undefined : 1 / (this.#options.frameRate ?? BARS_FRAME_RATE));
  }

  #checkFit(options: BarsOptions): void {
    checkViewFit(options, findBands(this.#source, options.feature));
    checkNotAborted(options.signal);
  }

  #add(frame: Frame): boolean {
    if (this.#isFrozen) return false;
    const { feature } = this.#options;
    const bands = this.#source.info.features[feature];
    const values = frame[feature];
    if (bands !== this.#meter.bands || frame.time < this.#meter.time) {
      this.#meter = new Meter(bands, this.#options);
      this.#newest = this.#scalesLook = undefined;
    }
    this.#meter.add(frame.time, values);
    this.#newest ??= new Float32Array(values.length);
    this.#newest.set(values);
    this.#key = toKey(frame.key);
    return true;
  }

  #invalidate(): void {
    const { feature, label } = this.#options;
    this.#surface.setLabel(label, `Bars of the newest ${feature}${this.#isFrozen ? ', frozen' : ''}`);
    this.#scalesLook = undefined;
    this.#surface.requestDraw();
  }
}
