// How a script states a bound. A miss is printed at once and makes the command exit with 1, but the script runs on.

/** Both ends are inclusive. */
export type Bound = { atMost: number; atLeast?: number } | { atLeast: number; atMost?: number };

/** Holds a figure to its bound. NaN and Infinity miss every bound. */
export function checkBound(label: string, figure: number, { atLeast, atMost }: Bound): boolean {
  const isWithin = figure >= (atLeast ?? figure) && figure <= (atMost ?? figure);
  const limits = [];
  if (atLeast !== undefined) limits.push(`at least ${show(atLeast)}`);
  if (atMost !== undefined) limits.push(`at most ${show(atMost)}`);
  return check(Number.isFinite(figure) && isWithin, `${label}: ${show(figure)} (${limits.join(', ')})`);
}

/** Holds the worst of many figures to a bound. To have no figure is a miss. */
export function checkEach(label: string, figures: readonly number[], bound: Bound): boolean {
  if (figures.length === 0) return check(false, `${label}: nothing was compared`);
  const { atLeast = Number.NEGATIVE_INFINITY, atMost = Number.POSITIVE_INFINITY } = bound;
  const excess = (figure: number): number =>
    Number.isFinite(figure) ? Math.max(atLeast - figure, figure - atMost) : Number.POSITIVE_INFINITY;
  const worst = figures.reduce((worst, figure) => (excess(figure) > excess(worst) ? figure : worst));
  return checkBound(`${label}, the worst of ${figures.length}`, worst, bound);
}

/** For a claim that is no single figure. */
export function check(holds: boolean, claim: string): boolean {
  console.log(`${holds ? 'ok    ' : 'MISSED'} ${claim}`);
  if (!holds) process.exitCode = 1;
  return holds;
}

function show(figure: number): string {
  return Number.isInteger(figure) ? String(figure) : String(Number(Number(figure).toPrecision(4)));
}

/** Every table that a script prints needs a row, and a number wherever it shows a figure. Only a miss is printed. */
export function checkTable(header: readonly unknown[], rows: readonly (readonly unknown[])[]): void {
  if (rows.length === 0) check(false, `The table '${header[0]}' has no rows: nothing was measured`);
  for (const row of rows) {
    const column = row.findIndex((cell) => /\b(NaN|Infinity|undefined)\b/.test(String(cell)));
    if (column >= 0) check(false, `${row[0]}, ${header[column]}: ${row[column]} is no figure`);
  }
}
