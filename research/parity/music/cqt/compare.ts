// Measures `cqt` and `chromaCqt` against the real librosa on a folder of recordings.

import { type Arguments, alignedFrames, CASES } from '../../../../test/reference/music/cqt/cases.js';
import { quantile } from '../../../../test/support/statistics.js';
import { onlyFolder } from '../../../arguments.js';
import { check, checkBound, checkEach } from '../../../bounds.js';
import { printTable } from '../../../experiments/report.js';
import { readRecordings } from '../../recordings.js';
import { resample } from '../annotated/excerpts.js';
import { compareFrames, type FrameError } from './frame-errors.js';
import { runLibrosa } from './librosa.js';

const TOLERANCE = 0.01;
/** As for the presets' log values: in a quieter frame, an error is judged only against the level nearby. */
const DEPTH_DB = 60;
const COLUMNS = ['Arguments', 'Lag', 'Frames', 'Median', '99%', 'Over 1%', 'The loudest of those'];
COLUMNS.push('Worst, of the level nearby', 'chromaCqt, 99%');

const recordings = await readRecordings(onlyFolder());
const percent = (share: number) => `${Number((100 * share).toPrecision(2))}%`;

/** An error is no share of a frame that librosa leaves at zero. `nearbyError` judges those frames. */
function errorsOf(frames: FrameError[]): number[] {
  return frames.filter(({ levelDb }) => levelDb !== Number.NEGATIVE_INFINITY).map(({ error }) => error);
}

/**
 * librosa may decimate a clip before its first octave, and rounds the length up. A clip that ends just short of a
 * whole hop then gets one more frame, which our stream reaches after more silence.
 */
function compareClip(feature: 'cqt' | 'chromaCqt', samples: Float32Array, args: Arguments, expected: Float32Array) {
  const hop = args.hop_length ?? 512;
  const lengthened = new Float32Array(samples.length + hop);
  lengthened.set(samples);
  const { data, width, lag } = alignedFrames(feature, lengthened, args);
  const usualCount = 1 + Math.floor(samples.length / hop);
  const counts = { ours: data.length / width - 1, theirs: expected.length / width };
  if (counts.ours !== usualCount || counts.theirs < usualCount || counts.theirs > usualCount + 1) {
    check(false, `${feature} of ${samples.length} samples has ${counts.ours} frames, and librosa's ${counts.theirs}`);
  } else if (counts.theirs > usualCount && feature === 'cqt') {
    console.log(`       librosa rounds ${samples.length} samples up to ${counts.theirs} frames, from ${usualCount}`);
  }
  return compareFrames(data, expected, width, Math.round((lag * args.sr) / hop));
}

const jobs = CASES.flatMap((args) =>
  recordings.map(({ samples, rate }) => ({ args, samples: resample(samples, rate, args.sr) })),
);
const results = runLibrosa(jobs);

function framesOf(feature: 'cqt' | 'chromaCqt', args: Arguments): FrameError[] {
  return jobs.flatMap((job, at) =>
    job.args === args ? compareClip(feature, job.samples, args, results[at][feature]) : [],
  );
}

const rows = [];
for (const args of CASES) {
  const settings = Object.entries(args).map(([name, value]) => `${name}=${value}`);
  const label = settings.join(', ');
  console.log(label);
  const frames = framesOf('cqt', args);
  const hasChroma = (args.bins_per_octave ?? 12) % 12 === 0;
  const chromaFrames = hasChroma ? framesOf('chromaCqt', args) : [];
  const errors = errorsOf(frames);
  const nearbyErrors = frames.map(({ nearbyError }) => nearbyError);

  // Chroma is normalised in each frame, so its level is that of the transform's frame.
  const isLoudAndInside = (_: unknown, at: number) => !frames[at].isAtAnEnd && frames[at].levelDb >= -DEPTH_DB;
  const highError = (all: FrameError[]) => quantile(errorsOf(all.filter(isLoudAndInside)), 0.99);
  checkEach('cqt, every frame, error of the level nearby', nearbyErrors, { atMost: TOLERANCE });
  checkBound('cqt, loud inner frames, 99th percentile', highError(frames), { atMost: TOLERANCE });
  if (hasChroma) checkBound('chromaCqt, the same', highError(chromaFrames), { atMost: TOLERANCE });
  if (!errorsOf(chromaFrames).every(Number.isFinite)) check(false, 'chromaCqt has a value that is not finite');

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
    hasChroma ? percent(quantile(errorsOf(chromaFrames), 0.99)) : '',
  ]);
}
console.log("\nThe table's percentiles count the ends and silence too, where rounding alone can be 100% of a frame.\n");
printTable(COLUMNS, rows);
