// A word from five examples: each digit of each speaker is taught alone, and then looked for.

import { join } from 'node:path';
import { createSpotter, fitWords } from '../../src/extras/learn/index.js';
import { wordConfig } from '../../src/extras/learn/word-descriptors.js';
import { analyze } from '../../src/index.js';
import { seededRandom } from '../../test/support/signals.js';
import { mean, sum } from '../../test/support/statistics.js';
import { checkBound } from '../bounds.js';
import { DIGIT_RATE as RATE, readDigits, readFolder } from './recordings.js';
import { printTable } from './report.js';

/** The matcher's constants were chosen on these speakers alone. */
const TUNED_ON = ['george', 'jackson', 'lucas'];
/** Recordings that hold none of the speakers. The tuning saw only the first folder. */
const BACKGROUNDS = ['speech', 'speech-music/speech', 'speech-music/music'];
const TAUGHT_TAKES = 5;
const TESTED_TAKES = 20;
const MAX_ATTENUATION_DB = 20;
const NOISE_BELOW_DB = 30;
const MARGIN_SAMPLES = 0.3 * RATE;

/** The take, quieter by a random amount, in white noise that starts before it and goes on after it. */
function degrade(samples: Float32Array, random: () => number) {
  const gain = 10 ** ((-MAX_ATTENUATION_DB * random()) / 20);
  const level = gain * Math.sqrt(sum(samples.map((sample) => sample ** 2)) / samples.length);
  const noiseLevel = level * 10 ** (-NOISE_BELOW_DB / 20);
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const noisy = new Float32Array(samples.length + 2 * MARGIN_SAMPLES);
  return noisy.map((_, at) => gain * (samples[at - MARGIN_SAMPLES] ?? 0) + noiseLevel * normal());
}

const melOf = (samples: Float32Array) => analyze(samples, RATE, { features: ['mel'], config: wordConfig() }).mel;

async function readBackground(folder: string) {
  const clips = (await readFolder(folder, RATE)).map(({ samples }) => samples);
  return { mels: clips.map(melOf), hours: sum(clips.map(({ length }) => length)) / RATE / 3600 };
}

/** Counts for each word of one speaker. */
async function testSpeaker(recordings, backgrounds) {
  const random = seededRandom(1);
  const tests = recordings
    .filter(({ take }) => take >= TAUGHT_TAKES && take < TAUGHT_TAKES + TESTED_TAKES)
    .map(({ digit, samples }) => ({ digit, mel: melOf(degrade(samples, random)) }));

  const words = [];
  for (const digit of new Set<string>(recordings.map((one) => one.digit))) {
    const taught = recordings.filter((one) => one.digit === digit && one.take < TAUGHT_TAKES);
    const spot = createSpotter(await fitWords({ [digit]: taught.map(({ samples }) => samples) }, { inputRate: RATE }));
    const eventsIn = (mel) => spot(mel).length;
    const own = tests.filter((one) => one.digit === digit).map(({ mel }) => eventsIn(mel));
    const others = tests.filter((one) => one.digit !== digit).map(({ mel }) => eventsIn(mel));
    words.push({
      said: own.length,
      found: own.filter((events) => events > 0).length,
      doubled: own.filter((events) => events > 1).length,
      others: others.length,
      confused: others.filter((events) => events > 0).length,
      alarmsPerHour: backgrounds.map(({ mels, hours }) => sum(mels.map(eventsIn)) / hours),
    });
  }
  return words;
}

function summarize(words) {
  const total = (count: string) => sum(words.map((word) => word[count]));
  const alarms = BACKGROUNDS.map((_, at) => words.map(({ alarmsPerHour }) => alarmsPerHour[at]));
  return [
    ((100 * total('found')) / total('said')).toFixed(1),
    total('doubled'),
    ((100 * total('confused')) / total('others')).toFixed(2),
    ...alarms.map((rates) => `${mean(rates).toFixed(1)} (${Math.max(...rates).toFixed(0)})`),
  ];
}

export async function runWords({ folder }) {
  const recordings = await readDigits(join(folder, 'digits.tar.gz'));
  const backgrounds = [];
  for (const name of BACKGROUNDS) backgrounds.push(await readBackground(join(folder, name)));
  const results = new Map();
  for (const speaker of new Set(recordings.map((one) => one.speaker))) {
    const own = recordings.filter((one) => one.speaker === speaker);
    results.set(speaker, await testSpeaker(own, backgrounds));
  }

  const speakers = [...results.keys()];
  const groups = [
    ['Tuned on', TUNED_ON],
    ['Held out', speakers.filter((speaker) => !TUNED_ON.includes(speaker))],
    ['All', speakers],
    ...speakers.map((speaker) => [speaker, [speaker]]),
  ];
  console.log('The last columns are false alarms an hour: the mean of the words, and the worst word.\n');
  printTable(
    ['Speakers', 'Found, %', 'Found twice', 'Other digits, %', ...BACKGROUNDS],
    groups.map(([name, members]) => [name, ...summarize(members.flatMap((one) => results.get(one)))]),
  );
  const [found, foundTwice, others] = summarize([...results.values()].flat()).map(Number);
  checkBound('Found, %', found, { atLeast: 95.5 });
  checkBound('Found twice', foundTwice, { atMost: 0 });
  checkBound('Other digits, %', others, { atMost: 0.77 });
}
