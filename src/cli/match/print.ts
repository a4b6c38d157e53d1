import { inspect } from 'node:util';
import type { Difference } from './compare.js';
import type { MatchOutcome } from './search.js';
import { median } from './statistics.js';

/** A frame or a column stands out if its error is this many times the typical one. */
const OUTSTANDING = 10;

const short = (value: number): number => Number(value.toPrecision(2));

export function toJson({ isMatch, config, feature, bandsFirst, difference, notes }: MatchOutcome): object {
  const { max, rmsDb, maxDb, frame, column } = difference;
  const where = isMatch ? undefined : whereItDiffers(difference);
  return { match: isMatch, config, feature, bandsFirst, error: max, rmsDb, maxDb, frame, column, where, notes };
}

/** The config as code, under comments that say how good it is. */
export function toCode({ isMatch, config, feature, bandsFirst, difference, notes }: MatchOutcome): string {
  const { max, rmsDb, frame, column } = difference;
  const unit = feature === 'mel' ? ' in the logarithm' : '';
  const comments = [
    isMatch
      ? `A match: the feature '${feature}' with this config.`
      : `NO MATCH. This is the nearest config, for the feature '${feature}'.`,
    `The largest error is ${short(max)}${unit}, in frame ${frame} and column ${column}. The RMS error is ${short(rmsDb)} dB.`,
    ...(isMatch ? [] : [whereItDiffers(difference)]),
    ...(bandsFirst
      ? ["The file's shape is (columns, frames). melstream's is (frames, columns), unless you ask for bandsFirst."]
      : []),
    ...notes,
  ];
  const code = inspect(config, { depth: null, breakLength: 100, compact: 3 });
  return `${comments.map((line) => `// ${line}\n`).join('')}const config = ${code};`;
}

function whereItDiffers({ framesDb, columnsDb, rmsDb }: Difference): string {
  const frames = outstanding(framesDb);
  const columns = outstanding(columnsDb);
  if (columns)
    return `It differs mainly in the columns ${columns}. Look for other filters, or a step on those columns.`;
  if (frames)
    return `It differs mainly in the frames ${frames}. At the ends that is padding, and in quiet parts a floor or dither.`;
  if (median(columnsDb) < rmsDb / OUTSTANDING)
    return 'It differs in scattered values. Look for a floor, or for dither.';
  return 'It differs throughout. Look for another window, filter shape or resampler, for statistics, or for dither.';
}

/** The first few runs of places whose error stands out, as text. */
function outstanding(errors: readonly number[]): string {
  const limit = OUTSTANDING * Math.max(median(errors), 1e-3);
  const runs: [first: number, last: number][] = [];
  for (const [at, error] of errors.entries()) {
    if (error <= limit) continue;
    const latest = runs.at(-1);
    if (latest?.[1] === at - 1) latest[1] = at;
    else runs.push([at, at]);
  }
  const shown = runs.slice(0, 6).map(([first, last]) => (first === last ? `${first}` : `${first} to ${last}`));
  return shown.join(', ') + (runs.length > shown.length ? ' and more' : '');
}
