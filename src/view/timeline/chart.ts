import type { PixelBox, Point } from '../canvas/context.js';
import type { Surface } from '../canvas/surface.js';
import * as rulers from '../scales/rulers.js';
import { timeTicks } from '../scales/time-labels.js';
import type { Picture } from './picture.js';

// Lengths are in CSS pixels.
/** The same for every view, so that a time lies at the same place in views that stand one over another. */
export const PLOT_SIDES = { left: 38, right: 52 };
/** From one time label to the next, and the least room between them. */
const TIME_LABELS = { spacing: 56, gap: 12 };

/** Clears the canvas, and draws all that stands around the plot. */
export function drawScales(surface: Surface, picture: Picture): void {
  const { context } = surface;
  context.clearRect(0, 0, context.canvas.width, context.canvas.height);
  if (!rulers.hasRulers(picture.scale.box)) return;
  rulers.usePen(surface);
  picture.drawSideRulers(surface);
  drawTimeRuler(surface, picture);
}

function drawTimeRuler(surface: Surface, { scale }: Picture): void {
  const { context, ratio } = surface;
  const ticksApart = (pixels: number) => timeTicks(scale.labelledSpan, pixels / scale.pixelsPerSecond);
  const usualSpacing = TIME_LABELS.spacing * ratio;
  // A label such as 1:02:03.45 needs more.
  const spacings = ticksApart(usualSpacing).map(
    ({ label }) => context.measureText(label).width + TIME_LABELS.gap * ratio,
  );
  rulers.drawHorizontalRuler(surface, scale.box, ticksApart(Math.max(usualSpacing, ...spacings)));
}

/** Runs `draw` so that it can touch only a box. */
export function drawWithin({ context }: Surface, box: PixelBox, draw: () => void): void {
  context.save();
  context.beginPath();
  context.rect(box.left, box.top, box.width, box.height);
  context.clip();
  draw();
  context.restore();
}

export function drawPlayhead(surface: Surface, { scale, inks: { playhead } }: Picture, time: number): void {
  const { context } = surface;
  const { top, height } = scale.box;
  const line = rulers.lineWidth(surface);
  const x = Math.round(scale.xAt(time));
  if (playhead !== 'pen') {
    context.fillStyle = playhead.edges;
    context.fillRect(x - 2 * line, top, 4 * line, height);
  }
  context.fillStyle = playhead === 'pen' ? surface.pen.color : playhead.line;
  context.fillRect(x - line, top, 2 * line, height);
}

/** Draws cross-hairs through a device pixel, and its reading in the corner that is farthest away. */
export function drawReadout(surface: Surface, picture: Picture, { x, y }: Point): void {
  const reading = picture.read(x, y);
  if (!reading) return;
  const { context, ratio } = surface;
  const { left, top, width, height } = picture.scale.box;
  const text = picture.describe(reading).join('  ·  ');
  rulers.usePen(surface);
  context.fillStyle = picture.inks.crossHairs;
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
