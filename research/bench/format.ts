import { median, quantile } from '../../test/support/statistics.js';
import { checkTable } from '../bounds.js';

/** Three significant digits. */
export const figure = (value: number) => (value >= 100 ? value.toFixed(0) : value.toPrecision(3));

/** The median, and half the interquartile range as a share of it. */
export function summary(rounds: number[] | undefined): string {
  if (!rounds?.length) return '';
  const spread = (quantile(rounds, 0.75) - quantile(rounds, 0.25)) / 2 / median(rounds);
  return `${figure(median(rounds))} ±${(100 * spread).toFixed(0)}%`;
}

/** Taken round by round, so that a change in the machine's speed meets both sides. */
export const medianRatio = (over: number[], under: number[]) => median(over.map((time, round) => time / under[round]));

export const ratio = (over: number[], under: number[]) => figure(medianRatio(over, under));

export function markdownTable([header, ...rows]: string[][]): string {
  checkTable(header, rows);
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
