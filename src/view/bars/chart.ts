import type { PixelBox } from '../canvas/context.js';
import type { Surface } from '../canvas/surface.js';
import { createBandAxis, strongest } from '../scales/axis.js';
import type { Palette } from '../scales/color-map.js';
import { clamp } from '../scales/range.js';
import * as rulers from '../scales/rulers.js';
import type { Meter } from './meter.js';
import type { BarsOptions } from './options.js';

// Lengths are in CSS pixels.
const MARGIN = { left: 42, top: 20, right: 16, bottom: 20 };
const LABEL_SPACING = { frequencies: 34, indices: 22 };
/** Bars that have less room than this stand without a gap. */
const LEAST_SPACED_WIDTH = 4;
const GAP_SHARE = 0.15;
/** Only the middle of a colour map is used, as its ends are lost on a dark page or on a light one. */
const SHADES = { lowest: 0.25, highest: 0.85 };

function barsBox(surface: Surface, { axes = true }: BarsOptions): PixelBox {
  return rulers.plotBox(surface, axes ? MARGIN : undefined);
}

/** Clears the canvas, and draws the two axes. */
export function drawBarsScales(surface: Surface, meter: Meter, options: BarsOptions, key: number): void {
  const { context, ratio } = surface;
  const box = barsBox(surface, options);
  context.clearRect(0, 0, context.canvas.width, context.canvas.height);
  if (!rulers.hasRulers(box)) return;
  rulers.usePen(surface);
  const ticks = rulers.levelTicks(meter.range, rulers.verticalSpacing(surface, box));
  rulers.drawVerticalRuler(surface, box, { ticks, unit: meter.unit, x: box.left, side: 'left' });

  const axis = createBandAxis(meter.bands, options);
  const spacing = meter.bands.frequencies ? LABEL_SPACING.frequencies : LABEL_SPACING.indices;
  rulers.drawHorizontalRuler(surface, box, axis.ticks((spacing * ratio) / box.width, key));
}

/** One bar for each value. Values that would share a pixel share a bar, which shows the largest. */
export function drawBars(surface: Surface, meter: Meter, options: BarsOptions, { cssColors }: Palette): void {
  const { context, ratio } = surface;
  const { left, top, width, height } = barsBox(surface, options);
  const { bars } = meter;
  const [min, max] = meter.range;
  const shareOf = (level: number): number => clamp((level - min) / (max - min), 0, 1);
  const yOf = (level: number): number => top + Math.round((1 - shareOf(level)) * height);
  const baseY = yOf(meter.baseline);
  const count = Math.min(bars.length, width);
  const room = width / count;
  const gap = room >= LEAST_SPACED_WIDTH * ratio ? Math.max(1, Math.round(GAP_SHARE * room)) : 0;

  context.clearRect(left, top, width, height);
  for (let bar = 0; bar < count; bar++) {
    const first = Math.floor((bar * bars.length) / count);
    const end = Math.floor(((bar + 1) * bars.length) / count);
    const level = bars[strongest(bars, { first, end })]!;
    if (Number.isNaN(level)) continue;
    const shade = SHADES.lowest + shareOf(level) * (SHADES.highest - SHADES.lowest);
    const x = Math.round(bar * room);
    const barWidth = Math.round((bar + 1) * room) - x - gap;
    context.fillStyle = cssColors[Math.round(shade * (cssColors.length - 1))]!;
    context.fillRect(left + x + (gap >> 1), baseY, barWidth, yOf(level) - baseY);
  }
}
