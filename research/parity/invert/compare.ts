// Compares melToAudio with librosa's mel_to_audio on every recording in a folder, one thread each.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { analyze, presets } from 'melstream';
import { inverseStft, melToAudio } from 'melstream/invert';
import { readRecording } from '../../../test/support/recordings.js';
import { maxError } from '../../../test/support/signals.js';
import { pythonWith } from '../python.js';

const SETTINGS = [
  { n_fft: 2048, hop_length: 512, n_mels: 128, power: 2 },
  { n_fft: 1024, hop_length: 256, n_mels: 80, power: 1 },
  { n_fft: 512, hop_length: 160, n_mels: 40, power: 2 },
];
const ITERATIONS = 32;
const SEEDS = [0, 1, 2];
const ALLOWED_LOSS_DB = 0.5;
const ALLOWED_ROUND_TRIP_ERROR = 1e-5;
const JUDGE = fileURLToPath(new URL('judge.py', import.meta.url));
const ONE_THREAD = Object.fromEntries(['OMP', 'OPENBLAS', 'MKL', 'NUMBA'].map((name) => [`${name}_NUM_THREADS`, '1']));

function timed(action) {
  const start = process.cpuUsage();
  const result = action();
  const { user, system } = process.cpuUsage(start);
  return { result, seconds: (user + system) / 1e6 };
}

function compare(python: string, samples: Float32Array, settings) {
  const { length } = samples;
  const config = presets.librosa(settings);
  const { mel, complexSpectrum } = analyze(samples, settings.sr, { features: ['mel', 'complexSpectrum'], config });
  const runs = SEEDS.map((seed) => timed(() => melToAudio(mel, { config, iterations: ITERATIONS, seed, length })));
  const signals = [samples, ...runs.map(({ result }) => result)];
  const answer = execFileSync(python, [JUDGE, JSON.stringify({ settings, length, iterations: ITERATIONS })], {
    input: Buffer.concat(
      signals.map(({ buffer, byteOffset, byteLength }) => Buffer.from(buffer, byteOffset, byteLength)),
    ),
    env: { ...process.env, ...ONE_THREAD },
  });
  const { ours, theirs } = JSON.parse(`${answer}`);
  return {
    ours: { ...ours, seconds: Math.min(...runs.map(({ seconds }) => seconds)) },
    theirs,
    roundTrip: maxError(inverseStft(complexSpectrum, { config, length }), samples),
  };
}

// npm runs a script from the package's root, but a path is meant from where it was typed.
const folder = process.argv[2] && resolve(process.env.INIT_CWD ?? '.', process.argv[2]);
const names =
  folder && existsSync(folder) ? readdirSync(folder).filter((name) => /\.(wav|flac|ogg|mp3)$/i.test(name)) : [];
if (names.length === 0) {
  console.error('Name a folder that holds WAV, FLAC, Ogg or MP3 files: npm run parity -- invert FOLDER');
  process.exit(2);
}

const python = pythonWith(['librosa']);
console.log('Each pair is melstream / librosa.\n');
console.log('| Clip | FFT, hop, bands, power | Spectral convergence, dB | On mel, dB | CPU, s | STFT round trip |');
console.log('|---|---|---|---|---|---|');
for (const settings of SETTINGS) {
  for (const name of names) {
    const { samples, rate } = await readRecording(join(folder, name));
    const { ours, theirs, roundTrip } = compare(python, samples, { sr: rate, ...settings });
    const pair = (key: string, digits: number) => `${ours[key].toFixed(digits)} / ${theirs[key].toFixed(digits)}`;
    const passes =
      ours.spectrumDb <= theirs.spectrumDb + ALLOWED_LOSS_DB &&
      ours.seconds < theirs.seconds &&
      roundTrip <= ALLOWED_ROUND_TRIP_ERROR;
    const clip = `${name}, ${(samples.length / rate).toFixed(1)} s`;
    const figures = [pair('spectrumDb', 1), pair('melDb', 1), pair('seconds', 2), roundTrip.toExponential(1)];
    console.log(`| ${[clip, Object.values(settings).join(', '), ...figures].join(' | ')} |${passes ? '' : ' FAILS'}`);
    if (!passes) process.exitCode = 1;
  }
}
