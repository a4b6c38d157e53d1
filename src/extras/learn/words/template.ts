// One template from several takes, by averaging them after alignment (Petitjean et al., 2011).
import { DESCRIPTOR_WIDTH, distanceBetween, scaleToUnit } from '../word-descriptors.js';

/** A descriptor for each frame. */
export type Sequence = readonly Float32Array[];

const ROUNDS = 2;

/** Dynamic time warping from end to end: for each frame of `template`, the frames of `take` that belong to it. */
function align(template: Sequence, take: Sequence): Float32Array[][] {
  const costs = template.map(() => new Float64Array(take.length));
  const costAt = (row: number, column: number): number => costs[row]?.[column] ?? Number.POSITIVE_INFINITY;
  /** The cheapest way into a cell. A diagonal step covers a frame of both, so it pays twice. */
  const bestStepInto = (row: number, column: number) => {
    const distance = distanceBetween(template[row]!, take[column]!);
    const steps = [
      { row: row - 1, column: column - 1, cost: costAt(row - 1, column - 1) + 2 * distance },
      { row: row - 1, column, cost: costAt(row - 1, column) + distance },
      { row, column: column - 1, cost: costAt(row, column - 1) + distance },
    ];
    return steps.reduce((best, step) => (step.cost < best.cost ? step : best));
  };

  for (let row = 0; row < template.length; row++) {
    for (let column = row === 0 ? 1 : 0; column < take.length; column++) {
      costs[row]![column] = bestStepInto(row, column).cost;
    }
  }

  const partners = template.map((): Float32Array[] => []);
  let cell = { row: template.length - 1, column: take.length - 1 };
  while (cell.row >= 0) {
    partners[cell.row]!.push(take[cell.column]!);
    cell = bestStepInto(cell.row, cell.column);
  }
  return partners;
}

/** Moves each frame to the mean of the takes' frames that belong to it. Every take has the same say. */
function refine(template: Sequence, takes: readonly Sequence[]): Sequence {
  const sums = template.map(() => new Float32Array(DESCRIPTOR_WIDTH));
  for (const take of takes) {
    for (const [row, partners] of align(template, take).entries()) {
      for (const partner of partners) {
        for (let at = 0; at < DESCRIPTOR_WIDTH; at++) sums[row]![at]! += partner[at]! / partners.length;
      }
    }
  }
  return sums.map(scaleToUnit);
}

/** The average of the takes, at the pace of the one of middle length. */
export function averageTakes(takes: readonly Sequence[]): Sequence {
  const byLength = [...takes].sort((a, b) => a.length - b.length);
  let template = byLength[takes.length >> 1]!;
  for (let round = 0; round < ROUNDS; round++) template = refine(template, takes);
  return template;
}
