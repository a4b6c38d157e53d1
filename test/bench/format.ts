/** Three significant digits. */
export const figure = (value: number) => (value >= 100 ? value.toFixed(0) : value.toPrecision(3));

export function markdownTable([header, ...rows]: string[][]): string {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
