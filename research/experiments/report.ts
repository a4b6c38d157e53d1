import { mean } from '../../test/support/statistics.js';
import { checkTable } from '../bounds.js';

/** The mean and the sample deviation. */
export function spread(values: number[], digits = 1) {
  const centre = mean(values);
  if (values.length === 1) return centre.toFixed(digits);
  const variance = values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (values.length - 1);
  return `${centre.toFixed(digits)} ± ${Math.sqrt(variance).toFixed(digits)}`;
}

export const extent = (values: number[], digits = 1) =>
  `${Math.min(...values).toFixed(digits)} to ${Math.max(...values).toFixed(digits)}`;

/** Prints a Markdown table, as the manual has it. */
export function printTable(header: string[], rows: unknown[][]) {
  checkTable(header, rows);
  const line = (cells: unknown[]) => `| ${cells.join(' | ')} |`;
  console.log(`${[line(header), `|${'---|'.repeat(header.length)}`, ...rows.map(line)].join('\n')}\n`);
}
