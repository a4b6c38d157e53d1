// Trains the denoiser on spoken digits, saves it with some of its sounds, and scores it.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { seededRandom } from '../../src/random.js';
import { UsageError, userFile, userFolder, userPath, wholeNumber } from '../arguments.js';
import { checkBound } from '../bounds.js';
import { printTable } from '../experiments/report.js';
import { generate, trainDenoiser } from './denoiser.js';
import { nearestTakeDb, spreadDb } from './distances.js';
import { trainJudge } from './judge.js';
import { MODEL_FILE, makeFolder, saveDenoiser, saveSounds } from './model-folder.js';
import { DIGITS, type Example, readTakes, type Take, toSound, toSpectrogram } from './spectrograms.js';

const SCORED_SOUNDS = 200;

function readArguments() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { steps: { type: 'string', default: '4000' }, seed: { type: 'string', default: '0' } },
  });
  const [dataFolder, modelFolder] = positionals;
  if (!modelFolder || positionals.length > 2) throw new UsageError('Name the data folder, then one for the model.');
  const archive = userFile(join(userFolder(dataFolder), 'digits.tar.gz'));
  const folder = userPath(modelFolder);
  if (existsSync(join(folder, MODEL_FILE))) throw new UsageError(`${folder} holds a model. Name another folder.`);
  return { archive, folder, steps: wholeNumber('--steps', values.steps), seed: wholeNumber('--seed', values.seed, 0) };
}

/** The takes with numbers from `first` to `last`, among which must be every digit. */
function takesBetween(takes: Take[], first: number, last: number): Take[] {
  const chosen = takes.filter(({ take }) => take >= first && take <= last);
  if (new Set(chosen.map(({ digit }) => digit)).size === DIGITS) return chosen;
  throw new UsageError(`digits.tar.gz lacks takes ${first} to ${last} of some digit, as files digit_speaker_take.wav.`);
}

function cpuMinutes(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 60e6;
}

const { archive, folder, steps, seed } = readArguments();
makeFolder(folder);
console.log(`Reading ${archive}`);
const takes = await readTakes(archive);
const real = takesBetween(takes, 0, 4);
const forDenoiser = takesBetween(takes, 5, 34);
const forJudge = takesBetween(takes, 35, 49);

const random = seededRandom(seed);
const denoiser = trainDenoiser(forDenoiser, steps, random);
const trainingMinutes = cpuMinutes();
saveDenoiser(folder, denoiser);

console.log(`Generating ${SCORED_SOUNDS} sounds`);
const rows = Array.from({ length: SCORED_SOUNDS }, (_, index) => {
  const digit = index % DIGITS;
  return { digit, path: generate(denoiser, digit, random) };
});
await saveSounds(folder, rows.slice(0, DIGITS), seed);
const generated = rows.map(({ digit, path }) => ({ digit, decibels: path.at(-1)! }));
const heard = generated.map(({ digit, decibels }) => ({ digit, decibels: toSpectrogram(toSound(decibels)) }));

const judge = trainJudge(forJudge, random);
const score = (examples: Example[]) => ({
  named: judge(examples),
  nearest: nearestTakeDb(examples, forDenoiser),
  spread: spreadDb(examples),
});
const scores = {
  'Real takes 0 to 4': score(real),
  'Generated spectrograms': score(generated),
  'Their sounds, analysed anew': score(heard),
};
printTable(
  ['Examples', 'Named by the judge, %', 'To the nearest training take, dB', 'Spread within a digit, dB'],
  Object.entries(scores).map(([name, figures]) => [name, ...Object.values(figures).map((value) => value.toFixed(1))]),
);

const [ofReal, ...ofModel] = Object.values(scores);
const likeReal = { atLeast: 0.8, atMost: 1.2 };
checkBound('Minutes of CPU to train', trainingMinutes, { atMost: 15 });
for (const [index, { named, nearest, spread }] of ofModel.entries()) {
  const name = Object.keys(scores)[index + 1];
  checkBound(`${name}: named by the judge, %`, named, { atLeast: 90 });
  checkBound(`${name}: distance to the nearest take ÷ that of real takes`, nearest / ofReal!.nearest, likeReal);
  checkBound(`${name}: spread ÷ that of real takes`, spread / ofReal!.spread, likeReal);
}
