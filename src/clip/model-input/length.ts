import { refuseInput } from '../../config/check.js';
import type { LengthOptions } from '../../config/model-input.js';

/** Which of a clip's samples or rows are kept, and where they stand in the result. */
export interface Fit {
  /** The first that is kept. */
  first: number;
  kept: number;
  /** Padding before them. */
  before: number;
  /** With all padding. */
  total: number;
}

/** Fits `count` samples or rows, and `extra` of padding, to a length. */
export function fitLength(count: number, options: LengthOptions, unit: 'samples' | 'rows', extra = 0): Fit {
  const { length, minLength = length ?? 0, maxLength = length ?? count, multiple = 1, padAt, cutAt } = options;
  const kept = Math.min(count, maxLength);
  const total = multiple * Math.ceil(Math.max(kept + extra, minLength) / multiple);
  const remedy = `yourself, or change config.modelInput.${unit}`;
  if (kept < count && cutAt === 'nowhere') {
    refuseInput(`The clip has ${count} ${unit}, and the model takes at most ${kept}. Cut it ${remedy}.cutAt.`);
  }
  if (kept < total && padAt === 'nowhere') {
    refuseInput(`The clip has ${count} ${unit}, and the model needs ${total}. Pad it ${remedy}.padAt.`);
  }
  return { first: cutAt === 'start' ? count - kept : 0, kept, before: padAt === 'start' ? total - kept : 0, total };
}
