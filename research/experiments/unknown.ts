// "None of these": how many windows of its own sounds a classifier keeps, and how many of other sounds it turns away.

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createClassifier, fitDmel, fitMixtures } from '../../src/extras/learn/index.js';
import { analyze } from '../../src/index.js';
import { range } from '../../test/support/plain-dsp.js';
import { noise } from '../../test/support/signals.js';
import { mean } from '../../test/support/statistics.js';
import { checkEach } from '../bounds.js';
import { DIGIT_RATE as RATE, readAtRate, readDigits, readFolder } from './recordings.js';
import { printTable } from './report.js';

const FRAMES = 30;
const UNKNOWN = 'none of these';
const TAKE_SAMPLES = 3 * RATE;
const TASKS = 6;
const LASTING = ['rain', 'helicopter', 'chainsaw'];
const OTHER_LASTING = ['sea-waves', 'fire-crackling', 'baby-cry'];
const ROOM_NOISE = 0.001;

const mapValues = (object, map) => Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value)]));
/** Half seconds that start every tenth of a second. */
const piecesOf = (take) =>
  range((10 * take.length) / RATE - 4).map((at) => take.subarray((at * RATE) / 10, ((at + 5) * RATE) / 10));

/** As the demo's Teach page fits them, from one take of each sound. */
const METHODS = {
  Mixtures: (takes) =>
    fitMixtures(
      mapValues(takes, (take) => [take]),
      {
        inputRate: RATE,
        config: { stft: { fftSize: 256, hopSize: 80, center: false }, mel: { bands: 40 }, mfcc: { count: 13 } },
        components: 4,
      },
    ),
  DMEL: (takes) => fitDmel(mapValues(takes, piecesOf), { inputRate: RATE, frames: FRAMES, validation: 0, epochs: 10 }),
};

/** For each window of a sound, whether the model names any of its classes. */
function namings(model, samples: Float32Array) {
  const { feature, config } = model;
  const classify = createClassifier(model, { unknown: UNKNOWN });
  const { data, shape } = analyze(samples, RATE, { features: [feature], config })[feature];
  const size = FRAMES * shape[1];
  return range(Math.floor(shape[0] / FRAMES)).map((at) => {
    const window = { data: data.subarray(at * size, (at + 1) * size), shape: [FRAMES, shape[1]] };
    return Number(classify(window).label !== UNKNOWN);
  });
}

/** The first 3 s of three recordings teach, and their last 2 s test. */
async function lastingTask(folder: string, task: number) {
  const read = (label) => {
    const names = readdirSync(join(folder, 'esc-10', label)).sort();
    return readAtRate(join(folder, 'esc-10', label, names[Math.floor((task * names.length) / TASKS)]), RATE);
  };
  const own = await Promise.all(LASTING.map(read));
  return {
    takes: Object.fromEntries(LASTING.map((label, at) => [label, own[at].subarray(0, TAKE_SAMPLES)])),
    own: own.map((samples) => samples.subarray(TAKE_SAMPLES)),
    others: await Promise.all(OTHER_LASTING.map(read)),
  };
}

/** Five takes of "one" and of "two" teach, a second apart in a quiet room, and five more test. */
function spokenTask(recordings) {
  const spoken = (digit: string, firstTake: number) => {
    const takes = recordings.filter((one) => one.digit === digit && one.take >= firstTake && one.take < firstTake + 5);
    const room = noise(takes.length * RATE, firstTake + 1, ROOM_NOISE);
    return room.map((hiss, at) => hiss + (takes[Math.floor(at / RATE)].samples[at % RATE] ?? 0));
  };
  return { takes: { one: spoken('1', 0), two: spoken('2', 0) }, own: [spoken('1', 5), spoken('2', 5)] };
}

export async function runUnknown({ folder }) {
  const lasting = await Promise.all(range(TASKS).map((task) => lastingTask(folder, task)));
  const digits = await readDigits(join(folder, 'digits.tar.gz'));
  const speakers = [...new Set(digits.map(({ speaker }) => speaker))];
  const spoken = speakers.map((speaker, task) => ({
    ...spokenTask(digits.filter((one) => one.speaker === speaker)),
    others: lasting[task % TASKS].others,
  }));
  const strangers = {
    muted: [new Float32Array(RATE)],
    trumpet: [await readAtRate(join(folder, 'clips/trumpet.ogg'), RATE)],
    music: (await readFolder(join(folder, 'music'), RATE)).map(({ samples }) => samples.subarray(10 * RATE, 15 * RATE)),
  };

  const rows = [];
  for (const [taught, tasks] of Object.entries({ 'Lasting sounds': lasting, '"One" and "two"': spoken })) {
    for (const [method, fit] of Object.entries(METHODS)) {
      const named = { own: [], others: [], muted: [], trumpet: [], music: [] };
      for (const task of tasks) {
        const model = await fit(task.takes);
        const sounds = { ...task, ...strangers };
        for (const kind of Object.keys(named)) named[kind].push(...sounds[kind].flatMap((one) => namings(model, one)));
      }
      rows.push([taught, method, ...Object.values(named).map((flags) => (100 * mean(flags)).toFixed(0))]);
    }
  }
  printTable(['Taught', 'Model', 'Its own sounds', 'Other sounds', 'Muted', 'Trumpet', 'Music'], rows);
  checkEach(
    'Its own sounds, %',
    rows.map((row) => Number(row[2])),
    { atLeast: 90 },
  );
  checkEach(
    'Muted, %',
    rows.map((row) => Number(row[4])),
    { atMost: 0 },
  );
}
