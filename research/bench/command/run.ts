// npm run bench -- command [--rounds 5] [--only REGEX] [FOLDER…]
// Times `melstream extract` with one job, beside Python loops. Each FOLDER of your own recordings is one more workload.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { median } from '../../../test/support/statistics.js';
import { recordingNames, userFolder, wholeNumber } from '../../arguments.js';
import { checkBound } from '../../bounds.js';
import { cachedFolder } from '../../cache.js';
import { PINS, pythonWith } from '../../parity/python.js';
import { figure, markdownTable } from '../format.js';

const COMMAND = join(import.meta.dirname, '../../../dist/cli/main.js');
const BANDS = 80;
/** The front end of loop.py. */
const CONFIG = { sampleRate: 16000, stft: { fftSize: 512, windowSize: 400, hopSize: 160 }, mel: { bands: BANDS } };
const LIBRARIES = ['librosa', 'torchaudio'];
const ONE_THREAD = { OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1', MKL_NUM_THREADS: '1' };
/** The resamplers differ near the top of the band, and the Opus decoders in their rate. A wrong front end is off by far more. */
const MAX_MEDIAN_ERROR_DB = 0.5;

/** The arguments of make-audio.py. */
const WORKLOADS = {
  '3000 WAV files of 1 s, 16 kHz': [3000, 1, 16000, 1, 'wav'],
  'An hour of WAV, 44.1 kHz stereo': [1, 3600, 44100, 2, 'wav'],
  '300 Vorbis files of 1 s, 48 kHz': [300, 1, 48000, 1, 'ogg'],
  '300 Opus files of 1 s, 48 kHz': [300, 1, 48000, 1, 'opus'],
};

const { values: flags, positionals } = parseArgs({
  options: { rounds: { type: 'string', default: '5' }, only: { type: 'string', default: '' } },
  allowPositionals: true,
});
const ROUNDS = wholeNumber('--rounds', flags.rounds);
const ownFolders = positionals.map(userFolder);
// Refuse a folder without recordings before the long runs.
for (const folder of ownFolders) recordingNames(folder);
const python = pythonWith(['librosa', 'torch', 'torchaudio']);
const scratch = mkdtempSync(join(tmpdir(), 'melstream-bench-'));

function runPython(script: string, ...args: unknown[]): string {
  const env = { ...process.env, ...ONE_THREAD };
  return execFileSync(python, [join(import.meta.dirname, script), ...args.map(String)], { env, encoding: 'utf8' });
}

function recordingsFor(recipe: unknown[]): string {
  const sources = [join(import.meta.dirname, 'make-audio.py'), PINS].map((path) => readFileSync(path));
  return cachedFolder('recordings', [recipe.join(), ...sources], (folder) =>
    runPython('make-audio.py', folder, ...recipe),
  );
}

function measure(contender: string, folder: string) {
  const out = join(scratch, contender);
  rmSync(out, { recursive: true, force: true });
  const options = ['--config', join(scratch, 'config.json'), '--jobs', 1, '--quiet', '--out', out];
  const command =
    contender === 'melstream'
      ? [process.execPath, COMMAND, 'extract', folder, ...options]
      : [python, join(import.meta.dirname, 'loop.py'), contender, folder, out];
  const numbers = runPython('measure.py', ...command)
    .trim()
    .split(/\s+/)
    .map(Number);
  return { loopSeconds: numbers.at(-3), seconds: numbers.at(-2), megabytes: numbers.at(-1) };
}

function readNpy(path: string): Float32Array {
  const bytes = readFileSync(path);
  return new Float32Array(Uint8Array.from(bytes.subarray(10 + bytes.readUInt16LE(8))).buffer);
}

function assertSameWork(library: string): void {
  const names = readdirSync(join(scratch, 'melstream'));
  assert.deepEqual(readdirSync(join(scratch, library)), names);
  const [ours, theirs] = ['melstream', library].map((contender) => readNpy(join(scratch, contender, names[0])));
  assert.equal(theirs.length, ours.length);
  // The lower half of the bands, which even a recording at 8 kHz fills.
  const errors = Array.from(ours.subarray(0, 1000 * BANDS), (value, at) => Math.abs(value - theirs[at]));
  const error = median(errors.filter((_, at) => at % BANDS < BANDS / 2));
  assert(error < MAX_MEDIAN_ERROR_DB, `${library} differs by ${error} dB.`);
}

function race(name: string, folder: string): string[] {
  const rounds = Array.from({ length: ROUNDS }, () => ({
    ours: measure('melstream', folder),
    theirs: LIBRARIES.map((library) => measure(library, folder)),
  }));
  for (const library of LIBRARIES) assertSameWork(library);

  const typical = (pick: (round: (typeof rounds)[number]) => number) => figure(median(rounds.map(pick)));
  const overFaster = (field: 'seconds' | 'loopSeconds') =>
    typical(({ ours, theirs }) => ours.seconds / Math.min(...theirs.map((one) => one[field])));
  checkBound(`${name}: melstream ÷ the faster`, Number(overFaster('seconds')), { atMost: 1 });
  return [
    name,
    typical(({ ours }) => ours.seconds),
    ...LIBRARIES.map(
      (_, at) => `${typical(({ theirs }) => theirs[at].seconds)} (${typical(({ theirs }) => theirs[at].loopSeconds)})`,
    ),
    `${overFaster('seconds')} (${overFaster('loopSeconds')})`,
    `${typical(({ ours }) => ours.megabytes)} / ${typical(({ theirs }) => Math.min(...theirs.map((one) => one.megabytes)))}`,
  ];
}

try {
  writeFileSync(join(scratch, 'config.json'), JSON.stringify(CONFIG));
  const chosen = Object.entries(WORKLOADS).filter(([name]) => name.match(flags.only));
  const rows = [
    ...chosen.map(([name, recipe]) => race(name, recordingsFor(recipe))),
    ...ownFolders.map((folder) => race(basename(folder), folder)),
  ];
  console.log(`${cpus()[0].model}, Node ${process.version}, medians of ${flags.rounds} interleaved rounds.`);
  console.log("In brackets: the Python loop alone, without its imports. The command's start-up always counts.\n");
  const header = [
    'CPU seconds',
    'melstream',
    ...LIBRARIES,
    'melstream ÷ the faster',
    'Peak MB, melstream / the smaller',
  ];
  console.log(markdownTable([header, ...rows]));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
