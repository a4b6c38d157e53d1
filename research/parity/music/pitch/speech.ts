// Scores the pitch of speech against Praat's, which is taken from each recording before it is made harder.

import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import * as melstream from '../../../../src/index.js';
import { seededRandom } from '../../../../src/random.js';
import { cents } from '../../../../test/reference/music/scores.js';
import { onlyFolder, recordingNames, userFile } from '../../../arguments.js';
import { checkBound } from '../../../bounds.js';
import { readExcerpt, resample } from '../annotated/excerpts.js';
import { CONDITIONS } from '../conditions.js';
import { TRACKER_RATE, type Track, trackSpeech } from './trackers.js';

const RATE = 48000;
const STEP_SECONDS = 0.01;
const TOLERANCE_CENTS = 50;
/** Praat's ceiling. A pitch over it in a pause is a hiss. */
const HIGHEST_VOICE_HZ = 600;

function trackWith(library: typeof melstream, samples: Float32Array): Track {
  const { times, info, pitch } = library.analyze(samples, RATE, { features: ['pitch'] });
  return (time) => pitch.data[Math.round((time - times[0]) / info.hopDuration)] ?? 0;
}

function score(references: Track[], estimates: Track[]) {
  const pairs: { expected: number; found: number }[] = [];
  for (const [index, reference] of references.entries()) {
    for (let time = 0; reference(time) >= 0; time += STEP_SECONDS) {
      pairs.push({ expected: reference(time), found: estimates[index](time) });
    }
  }
  const voiced = pairs.filter(({ expected }) => expected > 0);
  const unvoiced = pairs.filter(({ expected }) => expected === 0);
  const right = voiced.filter(({ expected, found }) => cents(found, expected) < TOLERANCE_CENTS).length;
  const invented = unvoiced.filter(({ found }) => found > 0);
  return {
    overall: (right + unvoiced.length - invented.length) / pairs.length,
    missed: voiced.filter(({ found }) => found === 0).length / voiced.length,
    falseAlarms: invented.length / unvoiced.length,
    hiss: invented.filter(({ found }) => found > HIGHEST_VOICE_HZ).length / unvoiced.length,
  };
}

const { values: flags, positionals } = parseArgs({ allowPositionals: true, options: { baseline: { type: 'string' } } });
const folder = onlyFolder(positionals);
const baseline = flags.baseline && (await import(pathToFileURL(userFile(flags.baseline)).href));
const excerpts = await Promise.all(recordingNames(folder).map((name) => readExcerpt(join(folder, name), TRACKER_RATE)));
const others = trackSpeech(excerpts.map(({ samples }) => samples));
const references = others.map(({ praat }) => praat);

function printRow(label: string, estimates: Track[]) {
  const scores = score(references, estimates);
  const cells = Object.values(scores).map((figure) => figure.toFixed(3));
  console.log(`| ${[label, ...cells].join(' | ')} |`);
  return scores;
}

console.log('| Against Praat | Overall | Voiced frames missed | False alarms | Of them over 600 Hz |');
console.log('|---|--:|--:|--:|--:|');
const swiftF0 = others.map((tracks) => tracks.swiftF0);
printRow('SwiftF0, as recorded', swiftF0);
const [asRecorded] = Object.entries(CONDITIONS).map(([condition, apply]) => {
  const random = seededRandom(1);
  const recordings = excerpts.map(({ samples }) => resample(apply(samples, TRACKER_RATE, random), TRACKER_RATE, RATE));
  const tracksOf = (library) => recordings.map((samples) => trackWith(library, samples));
  if (baseline) printRow(`baseline, ${condition}`, tracksOf(baseline));
  return printRow(`melstream, ${condition}`, tracksOf(melstream));
});

checkBound('As recorded, overall', asRecorded.overall, { atLeast: 0.9 });
checkBound('As recorded, voiced frames missed', asRecorded.missed, { atMost: 0.12 });
