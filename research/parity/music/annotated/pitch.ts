import { analyze } from '../../../../src/index.js';
import { cents } from '../../../../test/reference/music/scores.js';
import type { Task } from './task.js';

const TOLERANCE_CENTS = 50;

/** A reference has a time and a pitch in each row: 0 Hz in a pause, and −1 where nothing is scored. */
export const pitch: Task = ({ samples, rate, reference }) => {
  const { times, info, pitch } = analyze(samples, rate, { features: ['pitch'] });
  const nearestFrame = (time: number) => {
    const frame = Math.round((time - times[0]) / info.hopDuration);
    return Math.max(0, Math.min(frame, times.length - 1));
  };
  const pairs = reference().map(([time, hz]) => ({ expected: Number(hz), found: pitch.data[nearestFrame(+time)] }));

  const notes = pairs.filter(({ expected }) => expected > 0);
  const pauses = pairs.filter(({ expected }) => expected === 0);
  const right = notes.filter(({ expected, found }) => cents(found, expected) < TOLERANCE_CENTS).length;
  const invented = pauses.filter(({ found }) => found > 0).length;
  return {
    scores: {
      'raw accuracy': right / notes.length,
      'false alarms': invented / pauses.length,
      overall: (right + pauses.length - invented) / (notes.length + pauses.length),
    },
    estimates: { csv: Array.from(times, (time, frame) => [time, pitch.data[frame]]) },
  };
};
