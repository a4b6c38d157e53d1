// Measures `cqt` and `chromaCqt` against the real librosa on a folder of recordings: npm run parity -- cqt FOLDER

import { resolve } from 'node:path';
import { type Arguments, alignedFrames, CASES } from '../../../../test/reference/music/cqt/cases.js';
import { directSum } from '../../../../test/reference/music/cqt/direct-sum.js';
import { maxError, peak } from '../../../../test/support/signals.js';
import { listRecordings, readExcerpt } from '../annotated/excerpts.js';
import { runLibrosa } from './librosa.js';

const TOLERANCE = 0.01;

/** For each frame: both results, and their largest difference as a share of the peak of librosa's. */
function compareFrames(feature: 'cqt' | 'chromaCqt', samples: Float32Array, args: Arguments, expected: Float32Array) {
  if (expected.length === 0) return [];
  const { data, width } = alignedFrames(feature, samples, args);
  const clipPeak = peak(expected);
  return Array.from({ length: expected.length / width }, (_, frame) => {
    const [ours, theirs] = [data, expected].map((values) => values.subarray(frame * width, (frame + 1) * width));
    const difference = maxError(ours, theirs);
    const error = difference === 0 ? 0 : difference / peak(theirs);
    return { samples, frame, ours, theirs, error, levelDb: 20 * Math.log10(peak(theirs) / clipPeak) };
  }).filter(({ ours, theirs }) => peak(ours) + peak(theirs) > 0);
}

/** Of the frames that differ: how many there are, how loud, and in how many we are the nearer to the definition. */
function describeOutliers(frames: ReturnType<typeof compareFrames>, args: Arguments) {
  const outliers = frames.filter(({ error }) => error > TOLERANCE);
  if (outliers.length === 0) return [0, '', ''];
  const loudest = `${Math.max(...outliers.map(({ levelDb }) => levelDb)).toFixed(0)} dB`;
  // Under another norm, librosa's values depend on its octaves' rates, so no single sum defines them.
  if (args.norm !== undefined) return [outliers.length, loudest, ''];
  const nearer = outliers.filter(({ samples, frame, ours, theirs }) => {
    const exact = directSum(samples, frame * (args.hop_length ?? 512), args);
    return maxError(ours, exact) < maxError(theirs, exact);
  });
  return [outliers.length, loudest, nearer.length];
}

function percentile(frames: { error: number }[], share: number) {
  if (frames.length === 0) return '';
  const errors = frames.map(({ error }) => error).sort((a, b) => a - b);
  return `${(100 * errors[Math.round(share * (errors.length - 1))]).toPrecision(2)}%`;
}

const paths = process.argv[2] ? listRecordings(resolve(process.env.INIT_CWD ?? '', process.argv[2])) : [];
if (paths.length === 0) {
  console.error('Usage: npm run parity -- cqt FOLDER, where the folder holds recordings');
  process.exit(2);
}

const jobs = [];
for (const args of CASES) {
  for (const path of paths) jobs.push({ args, samples: (await readExcerpt(path, args.sr)).samples });
}
const results = runLibrosa(jobs);

const columns = ['Arguments', 'Lag', 'Frames', 'Median', '99%', 'Worst', 'Over 1%', 'The loudest of those'];
columns.push('Of those, nearer to the direct sum', 'chromaCqt, 99%');
console.log(`| ${columns.join(' | ')} |\n${'|---'.repeat(columns.length)}|`);
for (const args of CASES) {
  const framesOf = (feature: 'cqt' | 'chromaCqt') =>
    jobs.flatMap((job, at) =>
      job.args === args ? compareFrames(feature, job.samples, args, results[at][feature]) : [],
    );
  const frames = framesOf('cqt');
  const settings = Object.entries(args).map(([name, value]) => `${name}=${value}`);
  const cells = [
    settings.join(', '),
    `${alignedFrames('cqt', new Float32Array(1), args).lag.toFixed(2)} s`,
    frames.length,
    ...[0.5, 0.99, 1].map((share) => percentile(frames, share)),
    ...describeOutliers(frames, args),
    percentile(framesOf('chromaCqt'), 0.99),
  ];
  console.log(`| ${cells.join(' | ')} |`);
}
