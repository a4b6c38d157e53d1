import type { FeatureMatrix } from '../../features/frame.js';
import { correlation, maxOf, mean, median, range, smallest } from './statistics.js';

export type FeatureKind = 'mel' | 'logMel' | 'mfcc';

/** The column that is no band and no higher coefficient: the log energy, or c0. */
export type OddColumn = 'none' | 'first' | 'last';

/** One way to understand the user's matrix. */
export interface Interpretation {
  kind: FeatureKind;
  /** Whether the file's rows are the bands. */
  bandsFirst: boolean;
  oddColumn: OddColumn;
  /** Each column's value in every frame. Those of 'mel' have been through a natural logarithm. */
  columns: Float64Array[];
  /** The value at which a floor has cut the bands off, if one has. */
  plateau: number | undefined;
  /** For each frame, something that rises and falls with its level. */
  levels: Float64Array;
}

export const MIN_FRAMES = 30;
const MIN_COLUMNS = 3;
const MAX_COLUMNS = 1024;
/** Neighbouring bands go together, and neighbouring coefficients do not. Between these two, it may be either. */
const LEAST_BAND_CORRELATION = 0.4;
const MOST_COEFFICIENT_CORRELATION = 0.8;
/** Energies are this uneven, and their logarithms are not. */
const LEAST_PEAK_OVER_MEDIAN = 15;
/** Stands for an energy of 0. */
export const LEAST_ENERGY = 1e-30;

/** Every interpretation that the matrix allows. */
export function interpretationsOf({ data, shape: [rows, width] }: FeatureMatrix): Interpretation[] {
  const isLinear = smallest(data) >= 0 && maxOf(data) > LEAST_PEAK_OVER_MEDIAN * median(data);
  const values = Float64Array.from(data, (value) => (isLinear ? Math.log(Math.max(value, LEAST_ENERGY)) : value));
  return [false, true].flatMap((bandsFirst): Interpretation[] => {
    const [frames, count] = bandsFirst ? [width, rows] : [rows, width];
    if (frames < MIN_FRAMES || count < MIN_COLUMNS || count > MAX_COLUMNS) return [];
    const columns = range(0, count - 1).map((column) =>
      new Float64Array(frames).map((_, frame) => values[bandsFirst ? column * width + frame : frame * width + column]!),
    );
    const neighbours = columns.slice(1).map((column, index) => correlation(column, columns[index]!));
    const likeness = median(neighbours);
    const shared = { bandsFirst, columns };
    const interpretations: Interpretation[] = [];
    if (!isLinear && likeness < MOST_COEFFICIENT_CORRELATION) {
      interpretations.push({ ...shared, kind: 'mfcc', oddColumn: 'first', plateau: undefined, levels: columns[0]! });
      interpretations.push({ ...shared, kind: 'mfcc', oddColumn: 'last', plateau: undefined, levels: columns.at(-1)! });
    }
    if (isLinear || likeness > LEAST_BAND_CORRELATION) {
      const levels = new Float64Array(frames).map((_, frame) => mean(columns.map((column) => column[frame]!)));
      const kind = isLinear ? 'mel' : 'logMel';
      const oddColumn = isLinear ? 'none' : flooredEnergyIn(columns, smallest(values));
      interpretations.push({ ...shared, kind, oddColumn, plateau: plateauOf(values), levels });
    }
    return interpretations;
  });
}

/** An outer column that never changes, and lies above the least value, is an energy that stays under its floor. */
function flooredEnergyIn(columns: readonly Float64Array[], least: number): OddColumn {
  const isFloored = (column: Float64Array): boolean => column.every((value) => value === column[0] && value > least);
  if (isFloored(columns[0]!)) return 'first';
  return isFloored(columns.at(-1)!) ? 'last' : 'none';
}

/** The least value, if it occurs more than once. */
export function plateauOf(values: Float64Array): number | undefined {
  const least = smallest(values);
  return values.indexOf(least) === values.lastIndexOf(least) ? undefined : least;
}

/** The columns that are bands, or coefficients from c1 on. */
export function regularColumns<T>(columns: readonly T[], oddColumn: OddColumn): T[] {
  return columns.slice(oddColumn === 'first' ? 1 : 0, oddColumn === 'last' ? -1 : undefined);
}

/** The column that may be the log energy. */
export function oddColumnOf({ columns }: Interpretation, oddColumn: OddColumn): Float64Array {
  return columns.at(oddColumn === 'first' ? 0 : -1)!;
}
