import type { PixelBox } from '../canvas/context.js';
import type { Surface } from '../canvas/surface.js';
import type { Range } from './range.js';
import { formatNumber, roundNumbers, type Tick, thinOut } from './ticks.js';

// Lengths are in CSS pixels.
export const FONT_SIZE = 11;
const TICK_LENGTH = 4;
const LABEL_GAP = 3;
/** The least distance between two labels of a vertical ruler. */
const LINE_SPACING = 14;
/** A canvas that would have a smaller plot than this has no rulers. */
const LEAST_PLOT = { width: 60, height: 30 };

/** The room for the rulers around a plot, in CSS pixels. */
export interface Margin {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Where the plot goes, in device pixels. With no margin, or no room for it, that is the whole canvas. */
export function plotBox({ context: { canvas }, ratio }: Surface, margin: Margin | undefined): PixelBox {
  const whole = { left: 0, top: 0, width: canvas.width, height: canvas.height };
  if (!margin) return whole;
  const left = Math.round(margin.left * ratio);
  const top = Math.round(margin.top * ratio);
  const width = canvas.width - left - Math.round(margin.right * ratio);
  const height = canvas.height - top - Math.round(margin.bottom * ratio);
  const fits = width >= LEAST_PLOT.width * ratio && height >= LEAST_PLOT.height * ratio;
  return fits ? { left, top, width, height } : whole;
}

export function hasRulers(plot: PixelBox): boolean {
  return plot.left > 0;
}

export function usePen({ context, ratio, pen }: Surface): void {
  context.fillStyle = pen.color;
  context.font = `${FONT_SIZE * ratio}px ${pen.fontFamily}`;
  context.textBaseline = 'middle';
  context.direction = 'ltr';
}

/** A line of one CSS pixel, in whole device pixels. */
export function lineWidth({ ratio }: Surface): number {
  return Math.max(1, Math.round(ratio));
}

/** The least distance between two labels beside a plot, as a fraction of its height. */
export function verticalSpacing({ ratio }: Surface, plot: PixelBox): number {
  return (LINE_SPACING * ratio) / plot.height;
}

/** Both ends of a range, and round numbers between them. */
export function levelTicks([min, max]: Range, spacing: number): Tick[] {
  const levels = [max, min, ...roundNumbers(min, max, 2 * spacing * (max - min))];
  const ticks = levels.map((level) => ({ position: (level - min) / (max - min), label: formatNumber(level, 4) }));
  return thinOut(ticks, spacing);
}

export interface VerticalRuler {
  ticks: Tick[];
  /** Written above the labels. */
  unit: string;
  /** The device pixel at which the marks start. */
  x: number;
  /** Which way the marks point. The labels follow them. */
  side: 'left' | 'right';
}

export function drawVerticalRuler(surface: Surface, plot: PixelBox, { ticks, unit, x, side }: VerticalRuler): void {
  const { context, ratio } = surface;
  const direction = side === 'right' ? 1 : -1;
  const line = lineWidth(surface);
  const length = Math.round(TICK_LENGTH * ratio);
  const labelX = x + direction * (length + LABEL_GAP * ratio);
  const room = side === 'right' ? context.canvas.width - labelX : labelX;
  context.textAlign = side === 'right' ? 'left' : 'right';
  if (unit) context.fillText(unit, labelX, (FONT_SIZE / 2 + 1) * ratio, room);
  for (const { position, label } of ticks) {
    const y = plot.top + (1 - position) * plot.height;
    context.fillRect(x, Math.round(y - line / 2), direction * length, line);
    context.fillText(label, labelX, y, room);
  }
}

/** Under the plot. */
export function drawHorizontalRuler(surface: Surface, plot: PixelBox, ticks: Tick[]): void {
  const { context, ratio } = surface;
  const line = lineWidth(surface);
  const length = Math.round(TICK_LENGTH * ratio);
  const bottom = plot.top + plot.height;
  context.textAlign = 'center';
  for (const { position, label } of ticks) {
    const x = plot.left + position * plot.width;
    context.fillRect(Math.round(x - line / 2), bottom, line, length);
    context.fillText(label, x, bottom + length + (LABEL_GAP + FONT_SIZE / 2) * ratio);
  }
}
