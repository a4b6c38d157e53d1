import type { FeatureInfo } from '../../plan/layout.js';
import type { PixelBox } from '../canvas/context.js';
import type { Surface } from '../canvas/surface.js';
import { type Axis, createAxis, mapRows, type PixelRow, strongest } from '../scales/axis.js';
import type { Palette } from '../scales/color-map.js';
import { Levels } from '../scales/levels.js';
import type { Range } from '../scales/range.js';
import * as rulers from '../scales/rulers.js';
import type { HistoryColumn } from '../timeline/history.js';
import type { Inks, Picture } from '../timeline/picture.js';
import { TimeScale } from '../timeline/time-scale.js';
import type { Gauge, Scene } from '../timeline/timeline.js';
import type { SpectrogramOptions } from './options.js';
import type { Raster } from './raster.js';

/** What one pixel shows. Of several values that share it, the largest. */
export interface Reading {
  /** The frame's `time`, in seconds. */
  time: number;
  /** The value's place in the frame. */
  index: number;
  /** The centre of its band in Hz, if the feature lies along frequency. */
  frequency: number | undefined;
  /** As the frame held it, even where it is drawn in dB. */
  value: number;
}

/** The rows of pixels from `top` up to `bottom`, which all show the same bands. */
type Stripe = PixelRow & { top: number; bottom: number };

/** In CSS pixels. */
const COLOR_BAR = { gap: 8, width: 7 };
/** Of the pen's colour, wherever there are no frames. */
const TINT_OPACITY = 0.16;
/** None of these is in the default colour map. */
const INKS: Inks = {
  curves: ['#3ee6ff', '#7dff7a', '#ffffff', '#8ab4ff'],
  marks: ['#ffffffcc', '#7dff7acc', '#3ee6ffcc', '#8ab4ffcc'],
  crossHairs: '#fff8',
  playhead: { line: '#fff', edges: '#0009' },
};

/** A vector feature's values as colours. `Picture` describes its members. */
export class SpectrogramPicture implements Picture<Reading> {
  readonly scale: TimeScale;
  readonly inks = INKS;
  readonly positionOfHz: Picture['positionOfHz'];
  readonly #scene: Scene;
  readonly #axis: Axis;
  readonly #levels: Levels;
  readonly #clipGauge: Gauge | undefined;
  readonly #palette: Palette;
  readonly #raster: Raster;
  readonly #stripes = new Map<FeatureInfo, Stripe[]>();
  readonly #columnLevels: Float32Array;

  /** It takes over the raster, which must be as large as the box. */
  constructor(scene: Scene, options: SpectrogramOptions, box: PixelBox, palette: Palette, raster: Raster) {
    const { bands, seconds, columns } = scene.history;
    this.scale = new TimeScale(scene, box);
    this.#scene = scene;
    this.#axis = createAxis(bands, options);
    this.positionOfHz = bands.frequencies && this.#axis.position;
    this.#levels = new Levels(options, bands, seconds);
    this.#clipGauge = scene.gauge;
    this.#palette = palette;
    this.#columnLevels = new Float32Array(box.height);
    this.#raster = raster;
    raster.clear(this.scale.head);
    for (const column of columns) this.add(column);
  }

  get range(): Range {
    return (this.#levels.isAutomatic ? (this.#clipGauge ?? this.#levels) : this.#levels).range;
  }

  get key(): number {
    return this.#scene.key;
  }

  add(column: HistoryColumn): void {
    const { scale } = this;
    const { values, bands } = column;
    const levels = this.#columnLevels;
    for (const stripe of this.#stripesOf(bands)) {
      const level = stripe.first < stripe.end ? this.#levels.of(values[strongest(values, stripe)]!) : Number.NaN;
      for (let y = stripe.top; y < stripe.bottom; y++) levels[y] = level;
    }
    scale.reach(column);
    // A clip's last frame on show may reach past the edge, and must not scroll the picture.
    const end = Math.min(scale.head, scale.endPixel(column));
    this.#raster.paint(scale.pixelAt(column.start), end, levels, column.followsGap);
    // An older config may have had another scale, so the colours are those that suit the present one.
    if (!this.#clipGauge && bands === scale.history.bands) this.#levels.measure(column.start, values);
  }

  /** The frequency axis and the colour bar. */
  drawSideRulers(surface: Surface): void {
    const { context, ratio } = surface;
    const { box } = this.scale;
    const axis = this.#axis;
    const spacing = rulers.verticalSpacing(surface, box);
    const bandTicks = axis.ticks(spacing, this.key);
    rulers.drawVerticalRuler(surface, box, { ticks: bandTicks, unit: axis.unit, x: box.left, side: 'left' });

    const barLeft = box.left + box.width + Math.round(COLOR_BAR.gap * ratio);
    const barWidth = Math.round(COLOR_BAR.width * ratio);
    context.drawImage(this.#palette.bar, barLeft, box.top, barWidth, box.height);
    const ticks = rulers.levelTicks(this.range, spacing);
    rulers.drawVerticalRuler(surface, box, { ticks, unit: this.#levels.unit, x: barLeft + barWidth, side: 'right' });
  }

  /** Over a faint tint, which shows wherever there are no frames. */
  drawPlot(surface: Surface): void {
    const { context } = surface;
    const { left, top, width, height } = this.scale.box;
    this.#raster.color(this.#palette.colors, this.range);
    if (!this.#raster.isOpaque) {
      context.clearRect(left, top, width, height);
      context.fillStyle = surface.pen.color;
      context.globalAlpha = TINT_OPACITY;
      context.fillRect(left, top, width, height);
      context.globalAlpha = 1;
    }
    this.#raster.draw(context, left, top);
  }

  read(x: number, y: number): Reading | undefined {
    const pixel = this.scale.pixelUnder(x, y);
    const row = Math.floor(y - this.scale.box.top);
    if (pixel === undefined || this.#raster.isEmpty(pixel, row)) return undefined;
    let best: Reading | undefined;
    for (const { time, values, bands } of this.scale.columnsAt(pixel)) {
      const stripe = this.#stripesOf(bands).find(({ bottom }) => row < bottom)!;
      const index = strongest(values, stripe);
      const value = values[index]!;
      if (!best || value > best.value) best = { time, index, frequency: bands.frequencies?.[index], value };
    }
    return best;
  }

  describe({ time, index, frequency, value }: Reading): string[] {
    const band = this.#axis.describe(frequency ?? index, this.key);
    return [this.scale.describe(time), band, this.#levels.describe(value)];
  }

  #stripesOf(bands: FeatureInfo): Stripe[] {
    if (!this.#stripes.has(bands))
      this.#stripes.set(bands, joinRows(mapRows(this.#axis, bands, this.scale.box.height)));
    return this.#stripes.get(bands)!;
  }
}

function joinRows(rows: PixelRow[]): Stripe[] {
  const stripes: Stripe[] = [];
  for (const [y, { first, end }] of rows.entries()) {
    const above = stripes.at(-1);
    if (above?.first === first && above.end === end) above.bottom++;
    else stripes.push({ first, end, top: y, bottom: y + 1 });
  }
  return stripes;
}
