// Measures `cqt` and `chromaCqt` against the real librosa on a folder of recordings.

import { type Arguments, alignedFrames, CASES } from '../../../../test/reference/music/cqt/cases.js';
import { quantile } from '../../../../test/support/statistics.js';
import { onlyFolder } from '../../../arguments.js';
import { checkBound, checkEach } from '../../../bounds.js';
import { printTable } from '../../../experiments/report.js';
import { readRecordings } from '../../recordings.js';
import { resample } from '../annotated/excerpts.js';
import { compareFrames, type FrameError } from './frame-errors.js';
import { runLibrosa } from './librosa.js';

const TOLERANCE = 0.01;
const COLUMNS = ['Arguments', 'Lag', 'Frames', 'Median', '99%', 'Over 1%', 'The loudest of those'];
COLUMNS.push('Worst, of the level nearby', 'chromaCqt, 99%');

const recordings = await readRecordings(onlyFolder());
const percent = (share: number) => `${(100 * share).toPrecision(2)}%`;

/** An error is no share of a frame that librosa leaves at zero. `nearbyError` judges those frames. */
function errorsOf(frames: FrameError[]): number[] {
  return frames.filter(({ levelDb }) => levelDb !== Number.NEGATIVE_INFINITY).map(({ error }) => error);
}

function measure(args: Arguments) {
  const jobs = recordings.map(({ samples, rate }) => ({ args, samples: resample(samples, rate, args.sr) }));
  const results = runLibrosa(jobs);
  const framesOf = (feature: 'cqt' | 'chromaCqt') =>
    jobs.flatMap(({ samples }, at) => {
      const { data, width, lag } = alignedFrames(feature, samples, args);
      const reach = Math.round((lag * args.sr) / (args.hop_length ?? 512));
      return compareFrames(data, results[at][feature], width, reach);
    });
  const hasChroma = (args.bins_per_octave ?? 12) % 12 === 0;
  return { frames: framesOf('cqt'), chromaFrames: hasChroma ? framesOf('chromaCqt') : undefined };
}

const rows = [];
for (const args of CASES) {
  const settings = Object.entries(args).map(([name, value]) => `${name}=${value}`);
  const label = settings.join(', ');
  const { frames, chromaFrames } = measure(args);
  const errors = errorsOf(frames);
  const nearbyErrors = frames.map(({ nearbyError }) => nearbyError);
  const chromaError = chromaFrames && quantile(errorsOf(chromaFrames), 0.99);

  console.log(label);
  checkEach('cqt, error of the level nearby', nearbyErrors, { atMost: TOLERANCE });
  checkBound("cqt, error of the frame's peak, 99th percentile", quantile(errors, 0.99), { atMost: TOLERANCE });
  if (chromaFrames) checkBound('chromaCqt, 99th percentile', chromaError, { atMost: TOLERANCE });

  const outliers = frames.filter(({ error }) => error > TOLERANCE);
  const loudestDb = outliers.reduce((loudest, { levelDb }) => Math.max(loudest, levelDb), Number.NEGATIVE_INFINITY);
  rows.push([
    label,
    `${alignedFrames('cqt', new Float32Array(1), args).lag.toFixed(2)} s`,
    frames.length,
    percent(quantile(errors, 0.5)),
    percent(quantile(errors, 0.99)),
    outliers.length,
    Number.isFinite(loudestDb) ? `${loudestDb.toFixed(0)} dB` : '',
    percent(quantile(nearbyErrors, 1)),
    chromaFrames ? percent(chromaError) : '',
  ]);
}
console.log();
printTable(COLUMNS, rows);
