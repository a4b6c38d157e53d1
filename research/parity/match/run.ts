// npm run parity -- match FOLDER [--first 0] [--count 100] [--verbose]
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { decodeFile } from '../../../src/cli/decode/index.js';
import { readNpy } from '../../../src/cli/match/npy.js';
import { search } from '../../../src/cli/match/search.js';
import { analyze } from '../../../src/index.js';
import { median } from '../../../test/support/statistics.js';
import { onlyFolder, UsageError, wholeNumber } from '../../arguments.js';
import { checkBound } from '../../bounds.js';
import { cachedFolder } from '../../cache.js';
import { PINS, pythonWith } from '../python.js';
import { readRecordings } from '../recordings.js';

const MIN_SECONDS = 5;
/** The most that a claimed config may differ on a second clip, as a share of how much its features change. */
const OTHER_CLIP_LIMIT = 0.01;
const BUT_RANGE = 'recovered, but for a top_db that the clip never reaches';
const BUT_PADDING = "recovered, but for a padding that the clip's quiet ends hide";
const MIN_RECOVERED = 0.9;
const EXAMPLES = join(import.meta.dirname, 'examples.py');

const text = (initial) => ({ type: 'string', default: initial });
const { values, positionals } = parseArgs({
  options: { first: text('0'), count: text('100'), seeds: text(''), verbose: { type: 'boolean' } },
  allowPositionals: true,
});
const first = wholeNumber('--first', values.first, 0);
const seeds = values.seeds
  ? values.seeds.split(',').map((seed) => wholeNumber('--seeds', seed, 0))
  : Array.from({ length: wholeNumber('--count', values.count) }, (_, index) => first + index);

const folder = onlyFolder(positionals);
const recordings = (await readRecordings(folder)).filter(({ samples, rate }) => samples.length > MIN_SECONDS * rate);
if (recordings.length === 0) throw new UsageError(`No recording in ${folder} is longer than ${MIN_SECONDS} s.`);
const paths = recordings.map(({ path }) => path);

const python = pythonWith(['librosa', 'torch', 'torchaudio']);
const sources = [EXAMPLES, PINS, ...paths].map((path) => readFileSync(path));
const CASES = cachedFolder('match', [python, seeds.join(), ...sources], (output) => {
  execFileSync(python, [EXAMPLES, output, seeds.join(), ...paths], { stdio: 'inherit' });
});

const matrixOf = (name) => readNpy(readFileSync(join(CASES, `${name}.npy`)));
const load = async (name) => ({ ...(await decodeFile(join(CASES, `${name}.wav`))), matrix: matrixOf(name) });

/** The RMS error of a claimed config on a clip that the search never saw, over the features' deviation. */
function errorOn({ samples, rate, matrix }, { config, feature, bandsFirst }) {
  const { data, shape } = analyze(samples, rate, { features: [feature], config })[feature];
  if (data.length !== matrix.data.length) return Number.POSITIVE_INFINITY;
  const [frames, width] = shape;
  const squeeze = (value) => (feature === 'mel' ? value ** 0.25 : value);
  const wanted = data.map((_, at) =>
    squeeze(matrix.data[bandsFirst ? (at % width) * frames + Math.floor(at / width) : at]),
  );
  const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);
  const changes = wanted.subarray(width).map((value, at) => value - wanted[at]);
  return rms(data.map((value, at) => squeeze(value) - wanted[at])) / rms(changes);
}

const isTold = ({ notes }, start: string) => notes.some((note) => note.startsWith(start));

/** A clip that never falls to top_db under its peak holds no trace of that argument. The search must then say so. */
function holdsButForRange(seed, outcome, other) {
  const isUnknowable = isDeepStrictEqual(matrixOf(seed), matrixOf(`${seed}.unlimited`));
  const unlimited = { ...other, matrix: matrixOf(`${seed}.other.unlimited`) };
  return isUnknowable && isTold(outcome, 'No floor') && errorOn(unlimited, outcome) <= OTHER_CLIP_LIMIT;
}

/** Nor does the kind of padding show where a clip's ends are silent, or under the floor: both kinds then fit it. */
function holdsButForPadding(clip, outcome, other) {
  const { config } = outcome;
  const reflecting = { ...outcome, config: { ...config, padding: { ...config.padding, mode: 'reflect' } } };
  const holdsOnBoth = [clip, other].every((one) => errorOn(one, reflecting) <= OTHER_CLIP_LIMIT);
  return isTold(outcome, 'padding.mode') && holdsOnBoth;
}

async function verdictOn(seed, outcome) {
  if (!outcome?.isMatch) return 'not found';
  const other = await load(`${seed}.other`);
  if (errorOn(other, outcome) <= OTHER_CLIP_LIMIT) return 'recovered';
  if (holdsButForRange(seed, outcome, other)) return BUT_RANGE;
  return holdsButForPadding(await load(seed), outcome, other) ? BUT_PADDING : 'false';
}

const counts = { recovered: 0, [BUT_RANGE]: 0, [BUT_PADDING]: 0, false: 0, 'not found': 0 };
const seconds = [];
for (const seed of seeds) {
  const { samples, rate, matrix } = await load(seed);
  const start = process.cpuUsage();
  const outcome = search(samples, rate, matrix, values.verbose ? console.log : () => {});
  const { user, system } = process.cpuUsage(start);
  seconds.push((user + system) / 1e6);

  const verdict = await verdictOn(seed, outcome);
  counts[verdict]++;
  console.log(`${seed}: ${verdict}, ${seconds.at(-1).toFixed(1)} s, ${outcome?.difference.rmsDb.toPrecision(2)} dB`);
  if (verdict.startsWith('recovered')) continue;
  console.log(`  wanted ${readFileSync(join(CASES, `${seed}.json`), 'utf8')}`);
  console.log(`  found ${JSON.stringify(outcome?.config)}`);
}
console.log(counts, `median ${median(seconds).toFixed(1)} s of CPU time, longest ${Math.max(...seconds).toFixed(1)} s`);
checkBound('False claims', counts.false, { atMost: 0 });
const recovered = counts.recovered + counts[BUT_RANGE] + counts[BUT_PADDING];
checkBound('Share of calls recovered', recovered / seeds.length, { atLeast: MIN_RECOVERED });
