import { assertValid, boolean, type Check } from '../../config/check.js';
import type { PixelBox, Point } from '../canvas/context.js';
import { type CanvasTarget, isCanvasElement } from '../canvas/loan.js';
import { checkNotAborted, type Painter, Surface } from '../canvas/surface.js';
import { Pacer } from '../common/pacer.js';
import { checkViewSource, hasClosed, isLive, type ViewSource } from '../common/view-source.js';
import { Link, type Linkable } from '../player/link.js';
import { Player, type Viewport } from '../player/player.js';
import type { Range } from '../scales/range.js';
import { type Margin, plotBox } from '../scales/rulers.js';
import { drawPlayhead, drawReadout, drawScales, drawWithin } from './chart.js';
import { ClipTimeline } from './clip-timeline.js';
import type { HistoryColumn } from './history.js';
import { LiveTimeline } from './live-timeline.js';
import { checkTimelineFit, DEFAULT_FRAME_RATE, isInteractive, type TimelineOptions } from './options.js';
import { drawOverlays } from './overlays.js';
import type { Picture } from './picture.js';
import type { Scene, SceneListener, Track } from './timeline.js';

/** All that sets a spectrogram apart from a waveform. */
export interface ViewKind<Options, Reading> {
  margin: Margin;
  /** The width over the height of a canvas that has no size of its own. */
  bareAspect: number;
  /** The default of `linked`. */
  linked: true | undefined;
  checkFields: Check;
  /** Refuses its own options where they could have no effect on this source. */
  checkFit(options: Options, source: ViewSource): void;
  /** What screen readers call it. */
  title(options: Options): string;
  track(options: Options): Track;
  /** Does the work that follows from the options alone, and returns what makes their pictures. */
  prepare(options: Options): (scene: Scene, box: PixelBox) => Picture<Reading>;
}

/** However slowly a picture scrolls, its newest column is drawn this often. */
const LONGEST_STILL_SECONDS = 1;
/** A draw takes in this many values of a clip, which is a matter of milliseconds. A longer clip fills in. */
const VALUES_PER_DRAW = 2 ** 21;

/** Ties a source's timeline to a canvas. `TimelineHandle` describes its members. */
export class TimelineView<Options extends TimelineOptions, Reading> implements Painter, SceneListener, Linkable {
  readonly #kind: ViewKind<Options, Reading>;
  readonly #source: ViewSource;
  readonly #isInPage: boolean;
  readonly #timeline: LiveTimeline | ClipTimeline;
  readonly #surface: Surface;
  /** Only a live source has one. */
  readonly #pacer: Pacer | undefined;
  /** Only a clip has these. */
  readonly #clip: ClipTimeline | undefined;
  readonly #player: Player | undefined;
  readonly #link: Link | undefined;
  #options: Options;
  #createPicture: (scene: Scene, box: PixelBox) => Picture<Reading>;
  /** Made when it is next needed. */
  #picture: Picture<Reading> | undefined;
  /** What the scales on the canvas were drawn for. */
  #scales: { picture: Picture; look: string } | undefined;

  constructor(kind: ViewKind<Options, Reading>, canvas: CanvasTarget, source: ViewSource, options: Options) {
    checkViewSource(source);
    assertValid(options, '', kind.checkFields);
    this.#kind = kind;
    this.#source = source;
    this.#isInPage = isCanvasElement(canvas);
    this.#checkFit(options);
    this.#options = { ...options };
    this.#createPicture = kind.prepare(this.#options);
    const track = kind.track(this.#options);
    const timeline = isLive(source)
      ? new LiveTimeline(source, track, options.seconds, this)
      : new ClipTimeline(source, track, this);
    this.#timeline = timeline;
    this.#surface = new Surface(canvas, this, kind.bareAspect);
    if (isLive(source)) this.#pacer = new Pacer(source, () => this.#surface.requestDraw());
    if (timeline instanceof ClipTimeline) {
      this.#clip = timeline;
      this.#player = new Player(isCanvasElement(canvas) ? canvas : undefined, this.#openViewport(timeline));
      // A copy of a result with a matrix replaced is still the same clip, and still has the same `info`.
      this.#link = new Link(source.info, this);
    }
    try {
      this.#applyOptions();
      this.#link?.align();
      if (timeline instanceof LiveTimeline) this.#pacer?.start((frame) => timeline.record(frame));
      else timeline.watch(() => this.#surface.requestDraw());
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
    if (this.#clip) return [...this.#clip.timeRange];
    const { scale } = this.#needPicture();
    const { left, width } = scale.box;
    return [scale.timeAt(left), scale.timeAt(left + width)];
  }

  get linked(): boolean | undefined {
    return this.#options.linked ?? this.#kind.linked;
  }

  get chosenRange(): Range | undefined {
    return this.#options.timeRange;
  }

  update(changes: Partial<Options>): void {
    this.#surface.checkOpen();
    assertValid(changes, '', this.#kind.checkFields);
    const options = { ...this.#options, ...changes };
    this.#checkFit(options);
    const isMove = 'timeRange' in changes;
    // An app that pans does so many times a second, and the clip need not be read again for that.
    if (!isMove || Object.keys(changes).length > 1) this.#setOptions(options);
    if (isMove) this.#link?.show(options.timeRange);
    else if ('linked' in changes) this.#link?.align();
  }

  read(x: number, y: number): Reading | undefined {
    this.#surface.checkOpen();
    this.#readWholeClip();
    const point = this.#surface.toDevicePixels({ x, y });
    return this.#needPicture().read(point.x, point.y);
  }

  timeAt(x: number): number {
    this.#surface.checkOpen();
    return this.#needPicture().scale.timeAt(this.#surface.toDevicePixels({ x, y: 0 }).x);
  }

  xAt(time: number): number {
    this.#surface.checkOpen();
    return this.#surface.toOffsetX(this.#needPicture().scale.xAt(time));
  }

  async toPng(): Promise<Blob> {
    this.#surface.checkOpen();
    this.#pacer?.catchUp();
    this.#readWholeClip();
    this.draw({ cursors: false });
    this.#surface.requestDraw();
    return this.#surface.toPng();
  }

  dispose(): void {
    if (this.#surface.isReleased) return;
    this.#pacer?.stop();
    this.#timeline.close();
    this.#player?.release();
    this.#link?.leave();
    this.#surface.release();
    this.#picture = this.#scales = undefined;
  }

  show(timeRange: Range | undefined): void {
    this.#options = { ...this.#options, timeRange };
    this.#clip?.show(timeRange);
    this.#invalidate();
  }

  announce(timeRange: Range): void {
    this.#options.onTimeRangeChange?.(timeRange);
  }

  onColumn(column: HistoryColumn): void {
    this.#picture?.add(column);
  }

  onBreak(): void {
    this.#picture = undefined;
    // A clip's length may have changed.
    if (this.#clip) this.#updateLabel();
  }

  onResize(): void {
    this.#picture = undefined;
  }

  /** `cursors` are the playhead and the pointer's readout. */
  draw({ cursors = true } = {}): void {
    const surface = this.#surface;
    this.#clip?.advance(VALUES_PER_DRAW);
    if (this.#clip?.isBehind) surface.requestDraw();
    const picture = this.#needPicture();
    const look = JSON.stringify([picture.range, picture.key, surface.pen]);
    if (this.#scales?.picture !== picture || this.#scales.look !== look) drawScales(surface, picture);
    this.#scales = { picture, look };
    const playhead = cursors ? this.#options.media?.currentTime : undefined;
    picture.drawPlot(surface, playhead);
    this.#drawOverPlot(picture, playhead, cursors ? surface.pointer : undefined);
    this.#pacer?.onDraw(this.frozen ? undefined : this.#secondsBetweenDraws(picture));
  }

  #drawOverPlot(picture: Picture, playhead: number | undefined, pointer: Point | undefined): void {
    const surface = this.#surface;
    const { curves, marks } = this.#options;
    if (!curves && !marks && playhead === undefined && !pointer) return;
    // The plot is all that the next draw wipes.
    drawWithin(surface, picture.scale.box, () => {
      drawOverlays(surface, picture, this.#source, this.#options);
      if (playhead !== undefined) drawPlayhead(surface, picture, playhead);
      if (pointer) drawReadout(surface, picture, pointer);
    });
  }

  /** There is no use in drawing a picture that has not moved by a pixel. */
  #secondsBetweenDraws({ scale }: Picture): number {
    const secondsPerPixel = Math.min(1 / scale.pixelsPerSecond, LONGEST_STILL_SECONDS);
    return Math.max(secondsPerPixel, 1 / (this.#options.frameRate ?? DEFAULT_FRAME_RATE));
  }

  #readWholeClip(): void {
    while (this.#clip?.isBehind) this.#clip.advance(VALUES_PER_DRAW);
  }

  #checkFit(options: Options): void {
    this.#kind.checkFit(options, this.#source);
    checkTimelineFit(options, this.#source, this.#isInPage);
    checkNotAborted(options.signal);
  }

  #setOptions(options: Options): void {
    this.#timeline.setTrack(this.#kind.track(options), options.seconds);
    this.#options = options;
    this.#createPicture = this.#kind.prepare(options);
    this.#applyOptions();
  }

  #applyOptions(): void {
    this.#surface.disposeOn(this.#options.signal);
    this.#player?.set(this.#options.media, isInteractive(this.#options));
    this.show(this.#options.timeRange);
  }

  #invalidate(): void {
    this.#picture = undefined;
    this.#updateLabel();
    this.#surface.requestDraw();
  }

  #updateLabel(): void {
    const title = this.#kind.title(this.#options);
    this.#surface.setLabel(
      this.#options.label,
      `${title} ${this.#timeline.describe()}${this.frozen ? ', frozen' : ''}`,
    );
  }

  #plotBox(): PixelBox {
    return plotBox(this.#surface, this.#options.axes === false ? undefined : this.#kind.margin);
  }

  #needPicture(): Picture<Reading> {
    if (this.#picture) return this.#picture;
    const box = this.#plotBox();
    this.#picture = this.#createPicture(this.#timeline.openScene(box.width), box);
    return this.#picture;
  }

  #openViewport(clip: ClipTimeline): Viewport {
    return {
      clip,
      plot: () => {
        const { left, width } = this.#plotBox();
        const offsetLeft = this.#surface.toOffsetX(left);
        return { left: offsetLeft, width: this.#surface.toOffsetX(left + width) - offsetLeft };
      },
      plotPixels: () => this.#plotBox().width,
      show: (timeRange) => this.#link?.move(timeRange),
      redraw: () => this.#surface.requestDraw(),
    };
  }
}
