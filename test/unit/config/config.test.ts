import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { analyze, createExtractor, MelstreamError } from '../../../src/index.js';
import { noise } from '../../support/signals.js';

const open = (options) => createExtractor({ inputRate: 16000, features: ['mel'], ...options });

function failureOf(call) {
  try {
    call();
  } catch (error) {
    expect(error).toBeInstanceOf(MelstreamError);
    return error;
  }
  expect.unreachable();
}

test.each([
  [{ stft: { fftsize: 512 } }, 'config.stft.fftsize is not an option. Did you mean fftSize?'],
  [{ n_fft: 512 }, 'config.n_fft is not an option'],
  [{ stft: { fftSize: 512, windowSize: 600 } }, 'stft.windowSize (600) is longer than stft.fftSize (512). Raise'],
  [{ stft: { fftSize: 2 ** 30 } }, 'config.stft.fftSize is 1073741824. Use a whole number from 16 to 32768.'],
  [{ stft: { hopSize: '160' } }, "config.stft.hopSize is '160'"],
  [{ stft: { hopSize: Number.NaN } }, 'config.stft.hopSize is NaN'],
  [{ stft: { window: 'hanning' } }, "Use one of 'hann', 'hamming'"],
  [{ stft: { window: [1, null] } }, 'config.stft.window[1] is null'],
  [{ stft: { window: new Float32Array(4) } }, 'Use a plain array'],
  [{ stft: { window: [1, 1], windowSize: 3 } }, 'stft.window has 2 values. Give 3.'],
  [{ stft: { gaussianWidth: 3 } }, 'stft.gaussianWidth has no effect'],
  [{ stft: null }, 'config.stft is null. Use an object.'],
  [{ sampleRate: 999 }, 'config.sampleRate is 999. Use a whole number from 1000 to 768000.'],
  [{ mel: { maxHz: 11025 } }, 'mel.maxHz (11025) is above half the sample rate (8000)'],
  [{ mel: { minHz: 8000 } }, 'mel.minHz (8000) is not below'],
  [{ mel: { cornersHz: [0, 200, 100] } }, 'mel.cornersHz must rise'],
  [{ mel: { bands: 10 }, mfcc: { count: 13 } }, 'mfcc.count (13) exceeds mel.bands (10)'],
  [{ compression: { floor: 0 } }, 'silence would have no finite logarithm'],
  [{ pcen: { smoothing: 0.1, timeConstant: 1 } }, 'pcen.timeConstant has no effect beside pcen.smoothing'],
  [{ pcen: { initial: [1, 2] } }, 'pcen.initial has 2 values. Give 128.'],
  [{ normalize: { mfcc: { deviation: 0 } } }, 'config.normalize.mfcc.deviation is 0'],
  [{ padding: { mode: 'reflect', minFrames: 4 } }, 'pad with zeros'],
  [{ delta: { width: 4 } }, 'an odd number'],
  [{ version: 2 }, 'a newer melstream'],
])('refuses the config %j', (config, message) => {
  expect(failureOf(() => open({ config }))).toMatchObject({
    code: 'invalid-option',
    message: expect.stringContaining(message),
  });
});

test.each([
  [{ features: ['logmel'] }, "features[0] is 'logmel', which is no feature. Did you mean logMel?"],
  [{ features: ['constructor'] }, 'which is no feature'],
  [{ features: [] }, 'features is an array of 0'],
  [{ features: undefined }, 'features is undefined'],
  [{ inputRate: undefined }, 'inputRate is undefined'],
  [{ sampleRate: 16000 }, 'sampleRate is not an option'],
  [{ kernel: 'wasm' }, "kernel is 'wasm'"],
])('refuses the options %j', (options, message) => {
  expect(failureOf(() => open(options)).message).toContain(message);
});

test('refuses samples that are not floats, and a result too large to hold', () => {
  expect(failureOf(() => open({}).push(new Int16Array(8), () => {})).message).toContain('Int16Array');
  const huge = { features: ['power'], config: { stft: { fftSize: 32768, hopSize: 1 } } };
  expect(failureOf(() => analyze(noise(100000), 16000, huge)).message).toContain('stream with createExtractor');
});

test('the defaults are the input rate, FFT 2048, hop 512, 128 bands and 20 coefficients', () => {
  const { info } = open({ inputRate: 44100, features: ['power', 'logMel', 'mfcc'] });
  expect(info).toMatchObject({
    kernel: 'simd',
    sampleRate: 44100,
    hopDuration: 512 / 44100,
    features: { power: { width: 1025 }, logMel: { width: 128, unit: 'dB' }, mfcc: { width: 20 } },
  });
});

test('reports the bands that hold no bin', () => {
  // Bins lie 1000 Hz apart; each band is 1000 Hz wide, so every other one falls between two.
  const config = { stft: { fftSize: 16 }, mel: { scale: 'linear', bands: 5, maxHz: 3000 } };
  expect(open({ config }).info.emptyBands).toEqual([0, 2, 4]);
});

test('where WebAssembly is forbidden, auto takes the TypeScript kernel and simd says why not', () => {
  vi.stubGlobal('WebAssembly', undefined);
  try {
    expect(open({}).info.kernel).toBe('js');
    expect(failureOf(() => open({ kernel: 'simd' }))).toMatchObject({
      code: 'kernel-unavailable',
      message: expect.stringContaining("'wasm-unsafe-eval'"),
    });
  } finally {
    vi.unstubAllGlobals();
  }
});

// The file is frozen: every later release must open it.
test('a stored config of format 1 opens', () => {
  const config = JSON.parse(readFileSync(new URL('fixtures/config-v1.json', import.meta.url), 'utf8'));
  const { logMel, mfcc } = analyze(noise(16000), 16000, { features: ['logMel', 'mfcc', 'pcen'], config });
  expect([logMel.shape, mfcc.shape]).toEqual([
    [100, 41],
    [100, 13],
  ]);
});
