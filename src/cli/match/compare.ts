import { analyze } from '../../clip/analyze.js';
import type { Config } from '../../features/index.js';
import type { Clip } from './clip.js';
import { type Interpretation, LEAST_ENERGY } from './interpretation.js';
import { maxOf, median, range } from './statistics.js';

/** How far a config's features are from the user's. */
export interface Difference {
  /** The largest difference, in the features' own unit; for 'mel', of the natural logarithms. */
  max: number;
  /** Where that is. */
  frame: number;
  column: number;
  /** The root mean square difference, as dB in a band. */
  rmsDb: number;
  maxDb: number;
  /** The typical difference of each frame, and of each column, as dB in a band. */
  framesDb: number[];
  columnsDb: number[];
}

/** The real pipeline's feature, as columns like the interpretation's. */
export function columnsOf(clip: Clip, config: Config, feature: Interpretation['kind']): Float64Array[] {
  const { data, shape } = analyze(clip.samples, clip.rate, { features: [feature], config })[feature];
  const [frames, width] = shape;
  return range(0, width - 1).map((column) => {
    const values = new Float64Array(frames);
    for (let frame = 0; frame < frames; frame++) values[frame] = data[frame * width + column]!;
    return feature === 'mel' ? values.map((value) => Math.log(Math.max(value, LEAST_ENERGY))) : values;
  });
}

/** Bands further than this under the peak show the rounding of a float FFT, theirs as well as ours. */
const DEEP_DB = 80;

/**
 * `unitsPerDb` says, for each column, how much it changes when a band does by a decibel. The frames before
 * `firstFrame` count as equal.
 */
export function compare(
  found: readonly Float64Array[],
  { columns, kind }: Interpretation,
  unitsPerDb: readonly number[],
  firstFrame: number,
): Difference {
  const frames = columns[0]!.length;
  const peak = Math.max(...columns.map(maxOf));
  const worst = { max: 0, frame: 0, column: 0 };
  const errorsDb = columns.map((wanted, column) =>
    wanted.map((value, frame) => {
      if (frame < firstFrame) return 0;
      const units = unitsPerDb[column]!;
      const other = found[column]![frame]!;
      const error = Math.abs(other - value);
      if (error > worst.max) Object.assign(worst, { max: error, frame, column });
      // Below that depth, an error counts by its share of the amplitude there.
      const depthDb = kind === 'mfcc' ? 0 : (peak - Math.max(value, other)) / units;
      return (error / units) * Math.min(1, 10 ** ((DEEP_DB - depthDb) / 20));
    }),
  );
  const squares = errorsDb.reduce((sum, errors) => errors.reduce((inner, error) => inner + error ** 2, sum), 0);
  return {
    ...worst,
    rmsDb: Math.sqrt(squares / (frames * columns.length)),
    maxDb: Math.max(...errorsDb.map(maxOf)),
    framesDb: range(0, frames - 1).map((frame) => median(errorsDb.map((errors) => errors[frame]!))),
    columnsDb: errorsDb.map(median),
  };
}
