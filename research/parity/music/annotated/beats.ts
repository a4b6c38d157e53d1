import { analyze } from '../../../../src/index.js';
import { matchEvents } from '../../../../test/reference/music/scores.js';
import { median } from '../../../../test/support/statistics.js';
import type { Task } from './task.js';

const TOLERANCE_SECONDS = 0.07;
/** A causal tracker must hear some beats first, so the start is not scored. */
const SETTLING_SECONDS = 5;
const TEMPO_TOLERANCE = 0.04;
/** Acc2 also takes these multiples of the true tempo. */
const METRICAL_LEVELS = [1, 2, 3, 1 / 2, 1 / 3];

const isSettled = (time: number) => time >= SETTLING_SECONDS;

/** An excerpt's tempo is the median over its settled frames that have one. */
export const beats: Task = ({ samples, rate, reference }) => {
  const { times, beat, tempo } = analyze(samples, rate, { features: ['beat', 'tempo'] });
  const found = [...times].filter((_, frame) => beat.data[frame]);
  const expected = reference().map(([time]) => Number(time));
  const tempi = [...tempo.data].filter((bpm, frame) => bpm > 0 && isSettled(times[frame]));
  const bpm = tempi.length > 0 ? median(tempi) : 0;

  const trueBpm = Number(reference('tempo')[0]?.[0]);
  const isNear = (given: number, levels: number[]) =>
    Number.isNaN(trueBpm)
      ? Number.NaN
      : Number(levels.some((level) => Math.abs(given / (level * trueBpm) - 1) <= TEMPO_TOLERANCE));
  return {
    scores: {
      F: matchEvents(found.filter(isSettled), expected.filter(isSettled), TOLERANCE_SECONDS).fMeasure,
      'tempo Acc1': isNear(bpm, [1]),
      Acc2: isNear(bpm, METRICAL_LEVELS),
      doubled: isNear(bpm, [2]),
      halved: isNear(bpm, [1 / 2]),
      'Acc2 at the end': isNear(tempi.at(-1) ?? 0, METRICAL_LEVELS),
    },
    estimates: { csv: found.map((time) => [time]), 'tempo.csv': [[bpm]] },
  };
};
