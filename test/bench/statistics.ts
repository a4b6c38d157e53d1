export function quantile(values: number[], fraction: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.round(fraction * (sorted.length - 1))];
}

export const median = (values: number[]) => quantile(values, 0.5);

/** Three significant digits. */
export const figure = (value: number) => (value >= 100 ? value.toFixed(0) : value.toPrecision(3));

export function markdownTable([header, ...rows]: string[][]): string {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
