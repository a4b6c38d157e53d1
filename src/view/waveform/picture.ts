import type { PixelBox } from '../canvas/context.js';
import type { Surface } from '../canvas/surface.js';
import { clamp, type Range } from '../scales/range.js';
import * as rulers from '../scales/rulers.js';
import { formatNumber, thinOut } from '../scales/ticks.js';
import { drawWithin } from '../timeline/chart.js';
import type { HistoryColumn } from '../timeline/history.js';
import type { Inks, Picture } from '../timeline/picture.js';
import { TimeScale } from '../timeline/time-scale.js';
import type { Gauge, Scene } from '../timeline/timeline.js';
import { AmplitudeGauge } from './amplitude-gauge.js';
import type { WaveformOptions } from './options.js';
import { Outline } from './outline.js';

/** What one column of pixels shows. */
export interface WaveformReading {
  /** The `time` of its first frame, in seconds. */
  time: number;
  /** The least of its samples. */
  min: number;
  /** The greatest of its samples. */
  max: number;
}

// The plot has no background, so each of these shows on a white page and on a black one.
const COLOR = '#8a6fd1';
const PLAYED_COLOR = '#ee6a45';
const INKS: Inks = {
  curves: ['#00a3bf', '#2f9e44', '#d6336c', '#b08900'],
  marks: ['#2f9e44', '#00a3bf', '#d6336c', '#b08900'],
  crossHairs: '#888a',
  playhead: 'pen',
};

/** The feature `peaks` as a solid shape or as bars. `Picture` describes its members. */
export class WaveformPicture implements Picture<WaveformReading> {
  readonly scale: TimeScale;
  readonly inks = INKS;
  readonly #options: WaveformOptions;
  readonly #clipGauge: Gauge | undefined;
  /** Made when it is next needed. */
  #outline: Outline | undefined;

  constructor(scene: Scene, options: WaveformOptions, box: PixelBox) {
    this.scale = new TimeScale(scene, box);
    this.#options = options;
    this.#clipGauge = scene.gauge;
    for (const column of scene.history.columns) this.add(column);
  }

  get range(): Range {
    const { range = 'auto' } = this.#options;
    if (range !== 'auto') return range;
    if (this.#clipGauge) return this.#clipGauge.range;
    const gauge = new AmplitudeGauge();
    for (const { time, values } of this.scale.history.columns) gauge.measure(time, values);
    return gauge.range;
  }

  add(column: HistoryColumn): void {
    this.scale.reach(column);
    this.#outline = undefined;
  }

  drawSideRulers(surface: Surface): void {
    const { box } = this.scale;
    const [min, max] = this.range;
    const all = [max, min, 0].map((level) => ({ position: (level - min) / (max - min), label: formatNumber(level) }));
    const ticks = thinOut(all, rulers.verticalSpacing(surface, box));
    rulers.drawVerticalRuler(surface, box, { ticks, unit: '', x: box.left, side: 'left' });
  }

  drawPlot(surface: Surface, playhead: number | undefined): void {
    const { context } = surface;
    const { box } = this.scale;
    const { color = COLOR, playedColor = PLAYED_COLOR } = this.#options;
    const played = playhead ? clamp(Math.round(this.scale.xAt(playhead)) - box.left, 0, box.width) : 0;
    context.clearRect(box.left, box.top, box.width, box.height);
    this.#drawPart(surface, 0, played, playedColor);
    this.#drawPart(surface, played, box.width, color);
  }

  read(x: number, y: number): WaveformReading | undefined {
    const pixel = this.scale.pixelUnder(x, y);
    if (pixel === undefined) return undefined;
    const offset = pixel - this.scale.tail;
    const extremes = this.#needOutline().extremes(offset, offset + 1);
    return extremes && { time: this.scale.columnsAt(pixel)[0]!.time, ...extremes };
  }

  describe({ time, min, max }: WaveformReading): string[] {
    return [this.scale.describe(time), `${formatNumber(min, 2)} to ${formatNumber(max, 2)}`];
  }

  #needOutline(): Outline {
    this.#outline ??= new Outline(this.scale);
    return this.#outline;
  }

  /** Draws the plot's pixel columns from `first` up to `end`. A solid shape is bars of one pixel, with no gap. */
  #drawPart(surface: Surface, first: number, end: number, color: string): void {
    const { context } = surface;
    const { box } = this.scale;
    const [bottom, top] = this.range;
    const { width, pitch, phase } = this.#layOutBars(surface);
    const leastHeight = Math.min(box.height, Math.max(width, rulers.lineWidth(surface)));
    const rowOf = (sample: number): number => box.height * clamp((top - sample) / (top - bottom), 0, 1);
    context.fillStyle = color.toLowerCase() === 'currentcolor' ? surface.pen.color : color;
    drawWithin(surface, { ...box, left: box.left + first, width: end - first }, () => {
      for (let x = first - ((first + phase) % pitch); x < end; x += pitch) {
        // A bar stands for the gap beside it too, so that no peak is missed.
        const extremes = this.#needOutline().extremes(x, x + pitch);
        if (!extremes) continue;
        const [upper, lower] = [rowOf(extremes.max), rowOf(extremes.min)];
        const height = Math.max(leastHeight, Math.round(lower) - Math.round(upper));
        const row = clamp(Math.round((upper + lower - height) / 2), 0, box.height - height);
        fillBar(surface, { left: box.left + x + ((pitch - width) >> 1), top: box.top + row, width, height });
      }
    });
  }

  /** In device pixels. The plot's left edge lies `phase` into a bar, as bars keep to their times when it moves. */
  #layOutBars({ ratio }: Surface): { width: number; pitch: number; phase: number } {
    const { barWidth, barGap } = this.#options;
    if (barWidth === undefined) return { width: 1, pitch: 1, phase: 0 };
    const width = Math.max(1, Math.round(barWidth * ratio));
    const pitch = width + Math.round((barGap ?? barWidth / 2) * ratio);
    const pixelsFromZero = Math.round(this.scale.box.left - this.scale.xAt(0));
    return { width, pitch, phase: ((pixelsFromZero % pitch) + pitch) % pitch };
  }
}

/** With round ends, where it is wide enough to show them. */
function fillBar({ context }: Surface, { left, top, width, height }: PixelBox): void {
  if (width < 3) {
    context.fillRect(left, top, width, height);
    return;
  }
  context.beginPath();
  context.roundRect(left, top, width, height, width / 2);
  context.fill();
}
