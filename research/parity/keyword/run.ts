// Runs openWakeWord's "alexa" model on its own front end and on melstream's, offline and live.
import { THRESHOLD } from '../../../demo/keyword/settings.js';
import { KERNELS } from '../../../test/support/frames.js';
import { maxError } from '../../../test/support/signals.js';
import { readRecordings } from '../recordings.js';
import { scoreLive } from './live.js';
import { loadScorers, RATE } from './offline.js';

const SECONDS_BEFORE = 1.5;
const SECONDS_AFTER = 0.5;
const MAX_SCORE_ERROR = 0.01;
/** Live, the sound is resampled twice and the windows fall elsewhere, so a doubtful score may tip. */
const MIN_LIVE_AGREEMENT = 0.95;

const [folder, ...extra] = process.argv.slice(2);
if (!folder || extra.length > 0) {
  console.error('npm run parity -- keyword FOLDER\nIt holds 16 kHz recordings: the word in alexa/, others elsewhere.');
  process.exit(2);
}
const recordings = await readRecordings(folder);
const clips = recordings.map(({ name, samples, rate }) => {
  if (rate !== RATE) throw new Error(`${name} is at ${rate} Hz. The model's own front end takes only ${RATE} Hz.`);
  const padded = new Float32Array((SECONDS_BEFORE + SECONDS_AFTER) * RATE + samples.length);
  padded.set(samples, SECONDS_BEFORE * RATE);
  return padded;
});
const isAlexa = recordings.map(({ name }) => /^alexa[\\/]/.test(name));

async function scoreAll(score: (clip: Float32Array) => Promise<number>): Promise<number[]> {
  const scores: number[] = [];
  for (const clip of clips) scores.push(await score(clip));
  return scores;
}

function detections(scores: number[]): string {
  const among = (wanted: boolean): string => {
    const group = scores.filter((_, index) => isAlexa[index] === wanted);
    return `${group.filter((score) => score >= THRESHOLD).length} of ${group.length}`;
  };
  return `fires on ${among(true)} "alexa" and ${among(false)} others`;
}

const scorers = await loadScorers();
const own = await scoreAll(scorers.own);
console.log(`The model's own front end: ${detections(own)}`);

for (const kernel of KERNELS) {
  const scores = await scoreAll((clip) => scorers.melstream(clip, kernel));
  const error = maxError(scores, own);
  console.log(
    `melstream, ${kernel} kernel: ${detections(scores)}; top scores differ by ${error.toExponential(1)} at most`,
  );
  if (!(error <= MAX_SCORE_ERROR)) process.exitCode = 1;
}

const live = await scoreLive(
  recordings.map(({ path }) => path),
  SECONDS_BEFORE,
  SECONDS_AFTER,
);
const tipped = [...live.entries()].filter(([index, { top }]) => top >= THRESHOLD !== own[index]! >= THRESHOLD);
const same = live.length - tipped.length;
const dropped = live.reduce((sum, result) => sum + result.dropped, 0);
console.log(
  `melstream, live at 48 kHz: ${detections(live.map(({ top }) => top))}; ` +
    `${same} of ${live.length} decisions are the same; ${dropped} frames lost`,
);
for (const [index, { top }] of tipped) {
  console.log(`  ${recordings[index]!.name}: ${own[index]!.toFixed(3)} became ${top.toFixed(3)}`);
}
if (same < MIN_LIVE_AGREEMENT * live.length) process.exitCode = 1;
