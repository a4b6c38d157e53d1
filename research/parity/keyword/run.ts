// Runs openWakeWord's "alexa" model on its own front end and on melstream's, offline and live.
import { THRESHOLD } from '../../../demo/keyword/settings.js';
import { KERNELS } from '../../../test/support/frames.js';
import { maxError } from '../../../test/support/signals.js';
import { onlyFolder, UsageError } from '../../arguments.js';
import { checkBound, checkEach } from '../../bounds.js';
import { readRecordings } from '../recordings.js';
import { scoreLive } from './live.js';
import { loadScorers, RATE } from './offline.js';

const SECONDS_BEFORE = 1.5;
const SECONDS_AFTER = 0.5;
const MAX_SCORE_ERROR = 0.01;
/** Live, the sound is resampled twice and the windows fall elsewhere, so a doubtful score may tip. */
const MIN_LIVE_AGREEMENT = 0.95;

const folder = onlyFolder();
const recordings = await readRecordings(folder);
const clips = recordings.map(({ name, samples, rate }) => {
  if (rate !== RATE) throw new UsageError(`${name} is at ${rate} Hz. The model's own front end takes only ${RATE} Hz.`);
  const padded = new Float32Array((SECONDS_BEFORE + SECONDS_AFTER) * RATE + samples.length);
  padded.set(samples, SECONDS_BEFORE * RATE);
  return padded;
});
const isAlexa = recordings.map(({ name }) => /^alexa[\\/]/.test(name));
if (!isAlexa.includes(true)) throw new UsageError(`There is no recording of the word in ${folder}/alexa.`);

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
  console.log(`melstream, ${kernel} kernel: ${detections(scores)}`);
  checkBound('The largest difference of a top score', maxError(scores, own), { atMost: MAX_SCORE_ERROR });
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
checkEach(
  'Live top score',
  live.map(({ top }) => top),
  { atLeast: 0, atMost: 1 },
);
checkBound('Share of live decisions that are the same', same / live.length, { atLeast: MIN_LIVE_AGREEMENT });
