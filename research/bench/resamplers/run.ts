// npm run bench -- resample
import { mkdirSync, writeFileSync } from 'node:fs';
import { tone } from '../../../test/support/signals.js';
import { median } from '../../../test/support/statistics.js';
import { checkBound, checkEach } from '../../bounds.js';
import { installPackages } from '../../packages.js';
import { pythonWith } from '../../parity/python.js';
import { ContenderProcess } from '../contender.js';
import { figure, markdownTable } from '../format.js';
import { BENCH_FOLDER } from '../peers.js';

const OUTPUT_RATE = 16000;
const INPUT_RATES = [48000, 44100];
const ROUNDS = 41;
const WARM_UP_ROUNDS = 30;
/** One tone should pass. The other should be stopped, and folds to 7.4 kHz as far as it is not. */
const PASSED_HZ = 7000;
const STOPPED_HZ = 8600;
const AMPLITUDE = 0.4;
const SAMPLES_PATH = `${BENCH_FOLDER}/resampler-input.f32`;

mkdirSync(BENCH_FOLDER, { recursive: true });
const modules = installPackages('bench-resamplers', { '@alexanderolsen/libsamplerate-js': '2.1.2' });
const python = pythonWith(['librosa']);

function script(library: string, quality: string) {
  return (inputRate: number) => {
    const job = { module: '../resamplers/contender', samplesPath: SAMPLES_PATH, roundSeconds: 0.01 };
    const variant = { library, quality, inputRate, modules };
    const serve = `${import.meta.dirname}/../contenders/serve.ts`;
    return [process.execPath, '--import=tsx', serve, JSON.stringify({ ...job, variant })];
  };
}

const soxr = (mode: string) => (inputRate: number) => {
  return [python, `${import.meta.dirname}/serve_soxr.py`, SAMPLES_PATH, String(inputRate), mode];
};

const CONTENDERS = {
  "melstream, 'default'": script('melstream', 'default'),
  "melstream, 'soxrHq'": script('melstream', 'soxrHq'),
  "melstream, 'torchaudio'": script('melstream', 'torchaudio'),
  'libsamplerate in WebAssembly, medium': script('libsamplerate', 'SRC_SINC_MEDIUM_QUALITY'),
  'libsamplerate in WebAssembly, fastest': script('libsamplerate', 'SRC_SINC_FASTEST'),
  'soxr HQ, native, 10 ms a call': soxr('stream'),
  'soxr HQ, native, 2 s a call': soxr('clip'),
};

/** The gain in dB of the tone at `hz`, which must make whole turns in these samples. */
function gainDb(samples: number[], hz: number): string {
  const part = (wave) =>
    samples.reduce((sum, value, at) => sum + value * wave((2 * Math.PI * hz * at) / OUTPUT_RATE), 0);
  const amplitude = (2 * Math.hypot(part(Math.cos), part(Math.sin))) / samples.length;
  return (20 * Math.log10(amplitude / AMPLITUDE)).toFixed(1);
}

const rows = Object.keys(CONTENDERS).map((name) => [name]);
for (const inputRate of INPUT_RATES) {
  const stopped = tone(STOPPED_HZ, inputRate, 2 * inputRate, AMPLITUDE);
  const samples = tone(PASSED_HZ, inputRate, 2 * inputRate, AMPLITUDE).map((value, at) => value + stopped[at]);
  writeFileSync(SAMPLES_PATH, samples);
  const processes = Object.values(CONTENDERS).map((command) => new ContenderProcess(command(inputRate)));
  const outputs = await Promise.all(processes.map((contender) => contender.read()));
  const times = processes.map(() => []);
  for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
    for (const [at, contender] of processes.entries()) times[at].push(await contender.time('warm'));
  }
  for (const [at, row] of rows.entries()) {
    processes[at].close();
    row.push(figure(median(times[at].slice(WARM_UP_ROUNDS))));
    if (inputRate !== INPUT_RATES.at(-1)) continue;
    row.push(gainDb(outputs[at], PASSED_HZ), gainDb(outputs[at], OUTPUT_RATE - STOPPED_HZ));
  }
}
const header = ['µs for 10 ms of sound', 'From 48 kHz', 'From 44.1 kHz', 'dB at 7 kHz', 'dB at 8.6 kHz'];
console.log(markdownTable([header, ...rows]));

const figuresOf = (name: string) =>
  rows
    .find(([label]) => label === name)
    .slice(1)
    .map(Number);
for (const name of ["melstream, 'default'", "melstream, 'soxrHq'"]) {
  const [from48, from44, passedDb, stoppedDb] = figuresOf(name);
  const [peerFrom48, peerFrom44] = figuresOf('libsamplerate in WebAssembly, fastest');
  checkBound(`${name}: dB at 7 kHz`, passedDb, { atLeast: -0.1, atMost: 0.1 });
  checkBound(`${name}: dB at 8.6 kHz`, stoppedDb, { atMost: -100 });
  checkEach(`libsamplerate ÷ ${name}`, [peerFrom48 / from48, peerFrom44 / from44], { atLeast: 1 });
}
