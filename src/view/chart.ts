import type { Box, Picture } from './picture.js';
import type { Point, Surface } from './surface.js';
import { formatNumber, roundNumbers, type Tick, thinOut } from './ticks.js';

// Lengths are in CSS pixels.
const MARGIN = { left: 38, top: 20, right: 52, bottom: 20 };
const BAR = { gap: 8, width: 7 };
const TICK_LENGTH = 4;
const LABEL_GAP = 3;
const FONT_SIZE = 11;
const LABEL_SPACING = { vertical: 14, horizontal: 56 };
/** A canvas that would have a smaller plot than this shows the picture alone. */
const LEAST_PLOT = { width: 60, height: 30 };

/** Where the picture goes on the canvas. */
export function plotBox({ context: { canvas }, ratio }: Surface): Box {
  const [left, top] = [Math.round(MARGIN.left * ratio), Math.round(MARGIN.top * ratio)];
  const width = canvas.width - left - Math.round(MARGIN.right * ratio);
  const height = canvas.height - top - Math.round(MARGIN.bottom * ratio);
  const fits = width >= LEAST_PLOT.width * ratio && height >= LEAST_PLOT.height * ratio;
  return fits ? { left, top, width, height } : { left: 0, top: 0, width: canvas.width, height: canvas.height };
}

/** Clears the canvas, and draws the two axes and the colour bar. */
export function drawScales(surface: Surface, picture: Picture): void {
  const { context, ratio } = surface;
  const { left, top, width, height } = picture.box;
  context.clearRect(0, 0, context.canvas.width, context.canvas.height);
  if (left === 0) return;
  usePen(surface);
  const line = Math.max(1, Math.round(ratio));
  const [length, gap] = [Math.round(TICK_LENGTH * ratio), LABEL_GAP * ratio];
  const spacing = (LABEL_SPACING.vertical * ratio) / height;
  const unitY = (FONT_SIZE / 2 + 1) * ratio;
  /** Marks start at `x` and point in `direction`, and the labels follow them. */
  const drawVertical = (ticks: Tick[], unit: string, x: number, direction: 1 | -1): void => {
    const labelX = x + direction * (length + gap);
    const room = direction > 0 ? context.canvas.width - labelX : labelX;
    context.textAlign = direction > 0 ? 'left' : 'right';
    if (unit) context.fillText(unit, labelX, unitY, room);
    for (const { position, label } of ticks) {
      const y = top + (1 - position) * height;
      context.fillRect(x, Math.round(y - line / 2), direction * length, line);
      context.fillText(label, labelX, y, room);
    }
  };
  drawVertical(picture.axis.ticks(spacing), picture.axis.unit, left, -1);

  const [barLeft, barWidth] = [left + width + Math.round(BAR.gap * ratio), Math.round(BAR.width * ratio)];
  context.drawImage(picture.palette.bar, barLeft, top, barWidth, height);
  const [min, max] = picture.range;
  const levels = [max, min, ...roundNumbers(min, max, 2 * spacing * (max - min))];
  const levelTicks = levels.map((level) => ({ position: (level - min) / (max - min), label: formatNumber(level, 4) }));
  drawVertical(thinOut(levelTicks, spacing), picture.unit, barLeft + barWidth, 1);

  const [from, to] = picture.timeSpan;
  context.textAlign = 'center';
  for (const time of roundNumbers(from, to, ((to - from) * LABEL_SPACING.horizontal * ratio) / width)) {
    const x = left + ((time - from) / (to - from)) * width;
    context.fillRect(Math.round(x - line / 2), top + height, line, length);
    context.fillText(`${formatNumber(time, 6)} s`, x, top + height + length + gap + (FONT_SIZE / 2) * ratio);
  }
}

/** Draws the picture over a faint tint, which shows wherever there are no frames. */
export function drawPlot(surface: Surface, picture: Picture): void {
  const { context } = surface;
  const { left, top, width, height } = picture.box;
  context.clearRect(left, top, width, height);
  usePen(surface);
  context.globalAlpha = 0.16;
  context.fillRect(left, top, width, height);
  context.globalAlpha = 1;
  picture.draw(context);
}

/** Draws cross-hairs through a device pixel, and its reading in the corner that is farthest away. */
export function drawReadout(surface: Surface, picture: Picture, { x, y }: Point): void {
  const reading = picture.read(x, y);
  if (!reading) return;
  const { context, ratio } = surface;
  const { left, top, width, height } = picture.box;
  const text = picture.describe(reading);
  usePen(surface);
  context.save();
  context.beginPath();
  context.rect(left, top, width, height);
  context.clip();
  context.fillStyle = '#fff8';
  context.fillRect(Math.floor(x), top, Math.ceil(ratio / 2), height);
  context.fillRect(left, Math.floor(y), width, Math.ceil(ratio / 2));

  const padding = 6 * ratio;
  const textWidth = Math.min(context.measureText(text).width, width - 2 * padding);
  const [boxWidth, boxHeight] = [textWidth + 2 * padding, FONT_SIZE * ratio + 2 * padding];
  const boxLeft = x < left + width / 2 ? left + width - boxWidth : left;
  const boxTop = y < top + boxHeight ? top + height - boxHeight : top;
  context.fillStyle = '#000c';
  context.fillRect(boxLeft, boxTop, boxWidth, boxHeight);
  context.fillStyle = '#fff';
  context.textAlign = 'left';
  context.fillText(text, boxLeft + padding, boxTop + boxHeight / 2, textWidth);
  context.restore();
}

function usePen({ context, ratio, pen }: Surface): void {
  context.fillStyle = pen.color;
  context.font = `${FONT_SIZE * ratio}px ${pen.fontFamily}`;
  context.textBaseline = 'middle';
  context.direction = 'ltr';
}
