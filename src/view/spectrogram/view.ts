import { assertValid, boolean } from '../../config/check.js';
import { type CanvasTarget, isCanvasElement } from '../canvas/loan.js';
import { checkNotAborted, type Painter, Surface } from '../canvas/surface.js';
import { Pacer } from '../common/pacer.js';
import { checkViewSource, hasClosed, isLive, type ViewSource } from '../common/view-source.js';
import { Player, type Viewport } from '../player/player.js';
import { createPalette, type Palette } from '../scales/color-map.js';
import type { Range } from '../scales/range.js';
import { drawPlayhead, drawPlot, drawReadout, drawSpectrogramScales, drawWithinPlot, pictureBox } from './chart.js';
import { ClipTimeline } from './clip-timeline.js';
import type { HistoryColumn } from './history.js';
import { LiveTimeline } from './live-timeline.js';
import {
  checkFit,
  checkSpectrogramFields,
  isInteractive,
  SPECTROGRAM_FRAME_RATE,
  type SpectrogramOptions,
} from './options.js';
import { drawOverlays } from './overlays.js';
import { Picture, type Reading } from './picture.js';
import type { Timeline } from './timeline.js';

/** However slowly a picture scrolls, its newest column is drawn this often. */
const LONGEST_STILL_SECONDS = 1;

/** Ties a source's timeline to a canvas. `Spectrogram` describes its members. */
export class SpectrogramView implements Painter {
  readonly #source: ViewSource;
  readonly #isInPage: boolean;
  readonly #timeline: Timeline;
  readonly #surface: Surface;
  /** Only a live source has one. */
  readonly #pacer: Pacer | undefined;
  /** Only a clip has one. */
  readonly #player: Player | undefined;
  #options: SpectrogramOptions;
  #palette: Palette;
  /** Made when it is next needed. */
  #picture: Picture | undefined;
  /** What the scales on the canvas were drawn for. */
  #scales: { picture: Picture; look: string } | undefined;

  constructor(canvas: CanvasTarget, source: ViewSource, options: SpectrogramOptions) {
    checkViewSource(source);
    assertValid(options, '', checkSpectrogramFields);
    this.#isInPage = isCanvasElement(canvas);
    checkFit(options, source, this.#isInPage);
    checkNotAborted(options.signal);
    this.#source = source;
    this.#options = { ...options };
    this.#palette = createPalette(options.colorMap);
    const timeline = isLive(source)
      ? new LiveTimeline(source, this.#options, (column, isBreak) => this.#onColumn(column, isBreak))
      : new ClipTimeline(source, this.#options);
    this.#timeline = timeline;
    this.#surface = new Surface(canvas, this);
    if (isLive(source)) this.#pacer = new Pacer(source, () => this.#surface.requestDraw());
    if (timeline instanceof ClipTimeline) {
      this.#player = new Player(isCanvasElement(canvas) ? canvas : undefined, this.#openViewport(timeline));
    }
    try {
      this.#applyOptions();
      if (timeline instanceof LiveTimeline) this.#pacer?.start((frame) => timeline.record(frame));
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  get isFinished(): boolean {
    return hasClosed(this.#source);
  }

  get frozen(): boolean {
    return this.#timeline.frozen && !this.#surface.isReleased;
  }

  set frozen(frozen: boolean) {
    assertValid(frozen, 'frozen', boolean);
    if (frozen === this.frozen || this.#surface.isReleased) return;
    this.#pacer?.catchUp();
    this.#timeline.frozen = frozen;
    this.#invalidate();
  }

  get timeRange(): Range {
    if (this.#timeline instanceof ClipTimeline) return [...this.#timeline.timeRange];
    const picture = this.#needPicture();
    const { left, width } = picture.box;
    return [picture.timeAt(left), picture.timeAt(left + width)];
  }

  update(changes: Partial<SpectrogramOptions>): void {
    this.#surface.checkOpen();
    assertValid(changes, '', checkSpectrogramFields);
    const options = { ...this.#options, ...changes };
    checkFit(options, this.#source, this.#isInPage);
    checkNotAborted(options.signal);
    this.#timeline.setOptions(options);
    this.#options = options;
    this.#palette = createPalette(options.colorMap);
    this.#applyOptions();
  }

  read(x: number, y: number): Reading | undefined {
    this.#surface.checkOpen();
    const point = this.#surface.toDevicePixels({ x, y });
    return this.#needPicture().read(point.x, point.y);
  }

  timeAt(x: number): number {
    this.#surface.checkOpen();
    return this.#needPicture().timeAt(this.#surface.toDevicePixels({ x, y: 0 }).x);
  }

  xAt(time: number): number {
    this.#surface.checkOpen();
    return this.#surface.toOffsetX(this.#needPicture().xAt(time));
  }

  async toPng(): Promise<Blob> {
    this.#surface.checkOpen();
    this.#pacer?.catchUp();
    this.draw({ cursors: false });
    this.#surface.requestDraw();
    return this.#surface.toPng();
  }

  dispose(): void {
    if (this.#surface.isReleased) return;
    this.#pacer?.stop();
    this.#timeline.close();
    this.#player?.release();
    this.#surface.release();
    this.#picture = this.#scales = undefined;
  }

  onResize(): void {
    this.#picture = undefined;
  }

  /** `cursors` are the playhead and the pointer's readout. */
  draw({ cursors = true } = {}): void {
    const surface = this.#surface;
    const picture = this.#needPicture();
    const look = JSON.stringify([picture.levels.range, surface.pen]);
    if (this.#scales?.picture !== picture || this.#scales.look !== look) drawSpectrogramScales(surface, picture);
    this.#scales = { picture, look };
    drawPlot(surface, picture);
    this.#drawOverPlot(picture, cursors);
    this.#pacer?.onDraw(this.frozen ? undefined : this.#secondsBetweenDraws(picture));
  }

  #drawOverPlot(picture: Picture, cursors: boolean): void {
    const surface = this.#surface;
    const { curves, marks, media } = this.#options;
    const { pointer } = surface;
    if (!(curves || marks || media || pointer)) return;
    drawWithinPlot(surface, picture, () => {
      drawOverlays(surface, picture, this.#source, this.#options);
      if (cursors && media) drawPlayhead(surface, picture, media.currentTime);
      if (cursors && pointer) drawReadout(surface, picture, pointer);
    });
  }

  /** There is no use in drawing a picture that has not moved by a pixel. */
  #secondsBetweenDraws({ history, box }: Picture): number {
    const secondsPerPixel = Math.min(history.seconds / box.width, LONGEST_STILL_SECONDS);
    return Math.max(secondsPerPixel, 1 / (this.#options.frameRate ?? SPECTROGRAM_FRAME_RATE));
  }

  #onColumn(column: HistoryColumn, isBreak: boolean): void {
    if (isBreak) this.#picture = undefined;
    this.#picture?.add(column);
  }

  #applyOptions(): void {
    this.#surface.disposeOn(this.#options.signal);
    this.#player?.set(this.#options.media, isInteractive(this.#options));
    this.#invalidate();
  }

  #invalidate(): void {
    const { feature, label } = this.#options;
    const description = `Spectrogram of ${feature} ${this.#timeline.describe()}${this.frozen ? ', frozen' : ''}`;
    this.#surface.setLabel(label, description);
    this.#picture = undefined;
    this.#surface.requestDraw();
  }

  #needPicture(): Picture {
    const options = this.#options;
    this.#picture ??= new Picture(this.#timeline.scene, options, pictureBox(this.#surface, options), this.#palette);
    return this.#picture;
  }

  #openViewport(clip: ClipTimeline): Viewport {
    return {
      clip,
      plot: () => {
        const { left, width } = pictureBox(this.#surface, this.#options);
        const { ratio } = this.#surface;
        return { left: this.#surface.toOffsetX(left), width: width / ratio, ratio };
      },
      show: (timeRange) => {
        this.#options = { ...this.#options, timeRange };
        clip.setOptions(this.#options);
        this.#invalidate();
        this.#options.onTimeRangeChange?.(timeRange);
      },
      redraw: () => this.#surface.requestDraw(),
    };
  }
}
