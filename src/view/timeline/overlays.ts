import type { Surface } from '../canvas/surface.js';
import type { ViewSource } from '../common/view-source.js';
import { clamp, type Range } from '../scales/range.js';
import { lineWidth } from '../scales/rulers.js';
import type { ColumnHistory } from './history.js';
import { type Curve, type Marks, spellOut, type TimelineOptions } from './options.js';
import type { Picture } from './picture.js';

/** In CSS pixels. */
const CURVE_WIDTH = 2;

/** Draws the marks, and the curves over them. */
export function drawOverlays(surface: Surface, picture: Picture, source: ViewSource, options: TimelineOptions): void {
  const { context } = surface;
  const { inks } = picture;
  const { marks = [], curves = [] } = options;
  for (const [index, entry] of marks.entries()) {
    const set = spellOut(entry);
    context.fillStyle = set.color ?? inks.marks[index % inks.marks.length]!;
    drawMarks(surface, picture, set);
  }
  for (const [index, entry] of curves.entries()) {
    const curve = spellOut(entry);
    context.strokeStyle = curve.color ?? inks.curves[index % inks.curves.length]!;
    drawCurve(surface, picture, curve, source.info.features[curve.feature].unit === 'Hz');
  }
}

function drawMarks(surface: Surface, { scale }: Picture, { feature, times }: Marks): void {
  const { left, top, width, height } = scale.box;
  const line = lineWidth(surface);
  let previousX: number | undefined;
  for (const time of times ?? timesAboveZero(scale.history, feature!)) {
    const x = Math.round(scale.xAt(time) - line / 2);
    if (x !== previousX && x + line > left && x < left + width) surface.context.fillRect(x, top, line, height);
    previousX = x;
  }
}

function timesAboveZero({ columns, scalarNames }: ColumnHistory, feature: string): number[] {
  const at = scalarNames.indexOf(feature);
  return columns.filter(({ scalars }) => scalars[at]! > 0).map(({ time }) => time);
}

function drawCurve({ context, ratio }: Surface, picture: Picture, curve: Curve, isInHz: boolean): void {
  const { history, box } = picture.scale;
  const at = history.scalarNames.indexOf(curve.feature);
  const positionOf = chooseScale(picture, curve, isInHz);
  let isPenDown = false;
  context.beginPath();
  for (const { time, scalars, followsGap } of history.columns) {
    const value = scalars[at]!;
    if (!Number.isFinite(value) || (isInHz && value <= 0)) {
      isPenDown = false;
      continue;
    }
    const x = picture.scale.xAt(time);
    // What is far off the plot need only be off it.
    const y = box.top + (1 - clamp(positionOf(value), -1, 2)) * box.height;
    // A stretch starts a little early, so that a lone frame is still a dot.
    if (!isPenDown || followsGap) context.moveTo(x - ratio, y);
    context.lineTo(x, y);
    isPenDown = true;
  }
  context.lineWidth = CURVE_WIDTH * ratio;
  context.lineJoin = 'bevel';
  context.stroke();
}

/** From a value to its place, which is 0 at the bottom of the plot and 1 at the top. */
function chooseScale({ scale, positionOfHz }: Picture, curve: Curve, isInHz: boolean): (value: number) => number {
  if (!curve.range && isInHz && positionOfHz) return positionOfHz;
  const [min, max] = curve.range ?? rangeOnShow(scale.history, curve.feature);
  return (value) => (value - min) / (max - min);
}

/** It holds 0, and leaves a little room at the top. */
function rangeOnShow({ columns, scalarNames }: ColumnHistory, feature: string): Range {
  const at = scalarNames.indexOf(feature);
  let min = 0;
  let max = 0;
  for (const { scalars } of columns) {
    const value = scalars[at]!;
    if (!Number.isFinite(value)) continue;
    min = Math.min(min, value);
    max = Math.max(max, value);
  }
  return min < max ? [min, max + 0.05 * (max - min)] : [0, 1];
}
