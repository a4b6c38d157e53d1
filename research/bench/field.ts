// Who takes part, how each is started, and the config under which melstream must give the same values.
import { spawnSync } from 'node:child_process';
import { scalarFeatures, vectorFeatures } from '../../src/features/all.js';
import type { Config, Feature } from '../../src/index.js';
import { BENCH_FOLDER } from './peers.js';
import { configOf, featureOf, PROBE_FRAME, type Workload } from './workloads.js';

export interface Entry {
  name: string;
  command(samplesPath: string): string[];
  inputRate: number;
  silent?: boolean;
  feature: Feature;
  config: Config;
}

const ROUND_SECONDS = 0.01;
const FOLDER = `${import.meta.dirname}/contenders`;
const FFTW = `${BENCH_FOLDER}/fftw`;
const PYTHON = process.env.MELSTREAM_PYTHON ?? 'python3';

const succeeds = (command: string, ...args: string[]) => spawnSync(command, args).status === 0;
const hasPython = (name: string) =>
  succeeds(PYTHON, '-c', `import importlib.util as u; assert u.find_spec(${JSON.stringify(name)})`);

/** The optional contenders that this machine lacks. */
export function findMissing(): string[] {
  const installed = {
    librosa: hasPython('librosa'),
    torchaudio: hasPython('torchaudio'),
    'kaldi-native-fbank': hasPython('kaldi_native_fbank'),
    FFTW: succeeds('cc', '-O2', `${FOLDER}/fftw.c`, '-o', FFTW, '-rdynamic', '-lfftw3f', '-lm'),
  };
  return Object.keys(installed).filter((name) => !installed[name]);
}

export function entriesFor(workload: Workload): Entry[] {
  const { rate, fftSize, hopSize, bands, coefficients } = workload;
  const config = configOf(workload);
  const feature = featureOf(workload);
  const job = (module, variant) => (samplesPath) =>
    JSON.stringify({ module, workload, variant, samplesPath, roundSeconds: ROUND_SECONDS, probeFrame: PROBE_FRAME });
  const script = (module, variant?) => (path) => [
    process.execPath,
    '--import=tsx',
    `${FOLDER}/serve.ts`,
    job(module, variant)(path),
  ];
  const python = (module) => (path) => [PYTHON, `${FOLDER}/serve.py`, job(module)(path)];
  const ours = (variant = {}) => ({ command: script('melstream', variant), inputRate: variant.inputRate ?? rate });
  const fromStart = { ...config, stft: { ...config.stft, placement: 'start' } };
  const everything = [feature, ...Object.keys(vectorFeatures), ...Object.keys(scalarFeatures)];

  return [
    { name: 'melstream', ...ours() },
    { name: 'melstream, with PCEN', ...ours({ features: [feature, 'pcen'] }) },
    { name: 'melstream, on silence with PCEN', ...ours({ features: [feature, 'pcen'] }), silent: true },
    ...(workload.name === 'keyword' ? [48000, 44100] : []).map((inputRate) => ({
      name: `melstream, from ${inputRate / 1000} kHz`,
      ...ours({ inputRate }),
    })),
    { name: 'melstream, with pitch', ...ours({ features: [feature, 'pitch'] }) },
    { name: 'melstream, every feature', ...ours({ features: everything }) },
    { name: 'melstream, analyze', ...ours({ batch: true }) },
    { name: 'melstream, TypeScript kernel', ...ours({ kernel: 'js' }) },
    {
      name: 'Meyda',
      command: script('meyda'),
      config: {
        stft: { fftSize: 2 ** Math.ceil(Math.log2(fftSize)), hopSize, symmetric: true, center: false },
        mel: { bands, scale: 'htk', triangles: 'floorBin', norm: 'none' },
        compression: { type: 'ln', offset: 1 },
        mfcc: { count: coefficients || 1, scaling: 'none' },
      },
    },
    {
      name: 'transformers.js',
      command: script('transformers'),
      feature: 'logMel',
      config: { ...fromStart, compression: { type: 'ln' } },
    },
    { name: 'pffft-wasm', command: script('pffft'), config: fromStart },
    ...(workload.name === 'keyword' ? [48000] : []).map((inputRate) => ({
      name: 'pffft-wasm, from 48 kHz',
      command: script('pffft', { inputRate }),
      inputRate,
      config: fromStart,
    })),
    { name: 'librosa', command: python('librosa') },
    { name: 'torchaudio', command: python('torchaudio') },
    {
      name: 'kaldi-native-fbank',
      command: python('kaldi'),
      config: {
        ...fromStart,
        mel: { bands, minHz: 20, scale: 'htk', triangles: 'mel', norm: 'none' },
        compression: { type: 'ln', floor: 2 ** -23 },
      },
    },
    {
      name: 'FFTW',
      command: (path) => [FFTW, fftSize, path, PROBE_FRAME * hopSize, ROUND_SECONDS].map(String),
      feature: 'power',
      config: { stft: { fftSize, hopSize, window: 'rectangular', center: false } },
    },
  ].map((entry) => ({ inputRate: rate, feature, config, ...entry }));
}
