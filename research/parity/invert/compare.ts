// Compares melToAudio with librosa's mel_to_audio on every recording in a folder, one thread each.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { analyze, presets } from 'melstream';
import { inverseStft, melToAudio } from 'melstream/invert';
import { readRecording } from '../../../test/support/recordings.js';
import { maxError } from '../../../test/support/signals.js';
import { onlyFolder, recordingNames } from '../../arguments.js';
import { checkEach } from '../../bounds.js';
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

const folder = onlyFolder();
const names = recordingNames(folder);

const python = pythonWith(['librosa']);
console.log('Each pair is melstream / librosa.\n');
console.log('| Clip | FFT, hop, bands, power | Spectral convergence, dB | On mel, dB | CPU, s | STFT round trip |');
console.log('|---|---|---|---|---|---|');
const results = [];
for (const settings of SETTINGS) {
  for (const name of names) {
    const { samples, rate } = await readRecording(join(folder, name));
    const { ours, theirs, roundTrip } = compare(python, samples, { sr: rate, ...settings });
    const pair = (key: string, digits: number) => `${ours[key].toFixed(digits)} / ${theirs[key].toFixed(digits)}`;
    results.push({ lossDb: ours.spectrumDb - theirs.spectrumDb, cost: ours.seconds / theirs.seconds, roundTrip });
    const clip = `${name}, ${(samples.length / rate).toFixed(1)} s`;
    const figures = [pair('spectrumDb', 1), pair('melDb', 1), pair('seconds', 2), roundTrip.toExponential(1)];
    console.log(`| ${[clip, Object.values(settings).join(', '), ...figures].join(' | ')} |`);
  }
}

const all = (figure: string) => results.map((result) => result[figure]);
checkEach("Spectral convergence over librosa's, dB", all('lossDb'), { atMost: ALLOWED_LOSS_DB });
checkEach("CPU time ÷ librosa's", all('cost'), { atMost: 1 });
checkEach('STFT round trip', all('roundTrip'), { atMost: ALLOWED_ROUND_TRIP_ERROR });
