import type { PixelBox, Point } from '../canvas/context.js';
import type { Surface } from '../canvas/surface.js';
import * as rulers from '../scales/rulers.js';
import { formatNumber, roundNumbers } from '../scales/ticks.js';
import type { SpectrogramOptions } from './options.js';
import type { Picture } from './picture.js';

// Lengths are in CSS pixels.
const MARGIN = { left: 38, top: 20, right: 52, bottom: 20 };
const COLOR_BAR = { gap: 8, width: 7 };
const TIME_LABEL_SPACING = 56;
/** Of the pen's colour, wherever there are no frames. */
const TINT_OPACITY = 0.16;

/** Where the picture goes on the canvas, in device pixels. */
export function pictureBox(surface: Surface, { axes = true }: SpectrogramOptions): PixelBox {
  return rulers.plotBox(surface, axes ? MARGIN : undefined);
}

/** Clears the canvas, and draws the two axes and the colour bar. */
export function drawSpectrogramScales(surface: Surface, picture: Picture): void {
  const { context, ratio } = surface;
  const { box, axis, levels } = picture;
  context.clearRect(0, 0, context.canvas.width, context.canvas.height);
  if (!rulers.hasRulers(box)) return;
  rulers.usePen(surface);
  const spacing = rulers.verticalSpacing(surface, box);
  rulers.drawVerticalRuler(surface, box, { ticks: axis.ticks(spacing), unit: axis.unit, x: box.left, side: 'left' });

  const barLeft = box.left + box.width + Math.round(COLOR_BAR.gap * ratio);
  const barWidth = Math.round(COLOR_BAR.width * ratio);
  context.drawImage(picture.palette.bar, barLeft, box.top, barWidth, box.height);
  const ticks = rulers.levelTicks(levels.range, spacing);
  rulers.drawVerticalRuler(surface, box, { ticks, unit: levels.unit, x: barLeft + barWidth, side: 'right' });

  const [from, to] = picture.labelledSpan;
  const times = roundNumbers(from, to, ((to - from) * TIME_LABEL_SPACING * ratio) / box.width);
  const timeTicks = times.map((time) => ({
    position: (time - from) / (to - from),
    label: `${formatNumber(time, 8)} s`,
  }));
  rulers.drawHorizontalRuler(surface, box, timeTicks);
}

/** Draws the picture over a faint tint, which shows wherever there are no frames. */
export function drawPlot(surface: Surface, picture: Picture): void {
  const { context } = surface;
  const { left, top, width, height } = picture.box;
  picture.draw(context, () => {
    context.clearRect(left, top, width, height);
    context.fillStyle = surface.pen.color;
    context.globalAlpha = TINT_OPACITY;
    context.fillRect(left, top, width, height);
    context.globalAlpha = 1;
  });
}

/** Runs `draw` so that it can touch only the plot, which is all that the next frame wipes. */
export function drawWithinPlot({ context }: Surface, { box }: Picture, draw: () => void): void {
  context.save();
  context.beginPath();
  context.rect(box.left, box.top, box.width, box.height);
  context.clip();
  draw();
  context.restore();
}

/** A white line with dark edges, which shows on any colour. */
export function drawPlayhead(surface: Surface, picture: Picture, time: number): void {
  const { context } = surface;
  const { top, height } = picture.box;
  const line = rulers.lineWidth(surface);
  const x = Math.round(picture.xAt(time));
  context.fillStyle = '#0009';
  context.fillRect(x - 2 * line, top, 4 * line, height);
  context.fillStyle = '#fff';
  context.fillRect(x - line, top, 2 * line, height);
}

/** Draws cross-hairs through a device pixel, and its reading in the corner that is farthest away. */
export function drawReadout(surface: Surface, picture: Picture, { x, y }: Point): void {
  const reading = picture.read(x, y);
  if (!reading) return;
  const { context, ratio } = surface;
  const { left, top, width, height } = picture.box;
  const text = picture.describe(reading);
  rulers.usePen(surface);
  context.fillStyle = '#fff8';
  context.fillRect(Math.floor(x), top, Math.ceil(ratio / 2), height);
  context.fillRect(left, Math.floor(y), width, Math.ceil(ratio / 2));

  const padding = 6 * ratio;
  const textWidth = Math.min(context.measureText(text).width, width - 2 * padding);
  const boxWidth = textWidth + 2 * padding;
  const boxHeight = rulers.FONT_SIZE * ratio + 2 * padding;
  const boxLeft = x < left + width / 2 ? left + width - boxWidth : left;
  const boxTop = y < top + boxHeight ? top + height - boxHeight : top;
  context.fillStyle = '#000c';
  context.fillRect(boxLeft, boxTop, boxWidth, boxHeight);
  context.fillStyle = '#fff';
  context.textAlign = 'left';
  context.fillText(text, boxLeft + padding, boxTop + boxHeight / 2, textWidth);
}
