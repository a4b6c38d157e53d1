// A word from five examples: each digit of each speaker is taught alone, and then looked for.
import { join } from 'node:path';
import { analyze } from '../../src/index.js';
import { createSpotter, fitWords } from '../../src/learn/index.js';
import { seededRandom } from '../support/signals.js';
import { sum } from '../support/statistics.js';
import { DIGIT_RATE as RATE, readDigits, readFolder } from './recordings.js';
import { printTable } from './report.js';

/** The matcher's constants were chosen on these speakers alone. */
const TUNED_ON = ['george', 'jackson', 'lucas'];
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

/** Counts for each word of one speaker. */
export async function testSpeaker(recordings, background: Record<string, Float32Array[]>, options = {}) {
  const random = seededRandom(1);
  const digits = [...new Set(recordings.map(({ digit }) => digit))];
  const models = [];
  for (const digit of digits) {
    const taught = recordings.filter((one) => one.digit === digit && one.take < TAUGHT_TAKES);
    models.push(await fitWords({ [digit]: taught.map(({ samples }) => samples) }, { inputRate: RATE }));
  }

  const melOf = (samples) => analyze(samples, RATE, { features: ['mel'], config: models[0].config }).mel;
  const tests = recordings
    .filter(({ take }) => take >= TAUGHT_TAKES && take < TAUGHT_TAKES + TESTED_TAKES)
    .map(({ digit, samples }) => ({ digit, mel: melOf(degrade(samples, random)) }));
  const speech = background.speech.map(melOf);
  const music = background.music.map(melOf);

  return models.map((model) => {
    const spot = createSpotter(model, options);
    const eventsIn = (mel) => spot(mel).length;
    const own = tests.filter(({ digit }) => digit === model.labels[0]).map(({ mel }) => eventsIn(mel));
    const others = tests.filter(({ digit }) => digit !== model.labels[0]).map(({ mel }) => eventsIn(mel));
    return {
      said: own.length,
      found: own.filter((events) => events > 0).length,
      doubled: own.filter((events) => events > 1).length,
      others: others.length,
      confused: others.filter((events) => events > 0).length,
      inSpeech: sum(speech.map(eventsIn)),
      inMusic: sum(music.map(eventsIn)),
    };
  });
}

export function summarize(words, background) {
  const total = (count: string) => sum(words.map((word) => word[count]));
  const wordHours = (clips) => (words.length * sum(clips.map(({ length }) => length))) / RATE / 3600;
  return [
    ((100 * total('found')) / total('said')).toFixed(1),
    total('doubled'),
    ((100 * total('confused')) / total('others')).toFixed(2),
    (total('inSpeech') / wordHours(background.speech)).toFixed(1),
    (total('inMusic') / wordHours(background.music)).toFixed(1),
  ];
}

export async function runWords({ folder }) {
  const recordings = await readDigits(join(folder, 'digits.tar.gz'));
  const read = async (name) => (await readFolder(join(folder, name), RATE)).map(({ samples }) => samples);
  const background = { speech: await read('speech'), music: await read('music') };
  const results = new Map();
  for (const speaker of new Set(recordings.map((one) => one.speaker))) {
    const own = recordings.filter((one) => one.speaker === speaker);
    results.set(speaker, await testSpeaker(own, background));
  }

  const speakers = [...results.keys()];
  const groups = [
    ['Tuned on', TUNED_ON],
    ['Held out', speakers.filter((speaker) => !TUNED_ON.includes(speaker))],
    ['All', speakers],
    ...speakers.map((speaker) => [speaker, [speaker]]),
  ];
  printTable(
    ['Speakers', 'Found, %', 'Found twice', 'Other digits, %', 'In speech, an hour', 'In music, an hour'],
    groups.map(([name, members]) => [
      name,
      ...summarize(
        members.flatMap((one) => results.get(one)),
        background,
      ),
    ]),
  );
}
