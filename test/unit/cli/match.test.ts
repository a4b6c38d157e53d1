import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readNpy } from '../../../src/cli/match/npy.js';
import { countUnequalFrames } from '../../../src/cli/match/soxr-start.js';
import { analyze, presets } from '../../../src/index.js';
import { babble, maxError, noise } from '../../support/signals.js';
import { floatWav } from '../../support/wav-file.js';
import { useWorkspace } from './workspace.js';

const RATE = 16000;
const { path, put, run } = useWorkspace();

/** A .npy file as numpy documents it. `values` are in the order in which they are stored. */
function npy(values, shape, { type = '<f4', fortran = false } = {}) {
  const fields = `{'descr': '${type}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape.join(', ')}), }`;
  const header = Buffer.from(`\x93NUMPY\x01\x00\x76\x00${fields.padEnd(117)}\n`, 'latin1');
  const body = Buffer.from((type.endsWith('8') ? Float64Array : Float32Array).from(values).buffer);
  return Buffer.concat([header, type === '>f4' ? body.swap32() : body]);
}

describe('a .npy file', () => {
  test.each([
    ['of float32', npy([1, 2, 3, 4, 5, 6], [2, 3])],
    ['of float64', npy([1, 2, 3, 4, 5, 6], [2, 3], { type: '<f8' })],
    ['that is big-endian', npy([1, 2, 3, 4, 5, 6], [2, 3], { type: '>f4' })],
    ["in Fortran's order", npy([1, 4, 2, 5, 3, 6], [2, 3], { fortran: true })],
    ['with a batch axis', npy([1, 2, 3, 4, 5, 6], [1, 2, 3])],
    ['with a channel axis last', npy([1, 4, 2, 5, 3, 6], [2, 3, 1], { fortran: true })],
  ])('%s is read', (_, bytes) => {
    expect(readNpy(bytes)).toEqual({ data: Float32Array.of(1, 2, 3, 4, 5, 6), shape: [2, 3] });
  });

  test.each([
    ['an .npz', Buffer.from('PK\x03\x04'), 'zip archive'],
    ['text', Buffer.from('1,2,3'), 'not a .npy file'],
    ['integers', npy([1, 2, 3, 4], [2, 2], { type: '<i4' }), "type '<i4'"],
    ['a batch of two', npy(new Array(8).fill(1), [2, 2, 2]), "one clip's features"],
    ['a NaN', npy([1, 2, Number.NaN, 4], [2, 2]), '[1, 0] is NaN'],
  ])('that holds %s is refused', (_, bytes, cause) => {
    expect(() => readNpy(bytes)).toThrow(cause);
  });

  test('is refused wherever it is cut', () => {
    const bytes = npy([1, 2, 3, 4], [2, 2]);
    for (let length = 0; length < bytes.length; length++) {
      expect(() => readNpy(bytes.subarray(0, length)), `${length} bytes`).toThrow('Save it again');
    }
  });
});

describe('melstream match', () => {
  const speech = (seed) => babble(RATE, 3 * RATE, seed);
  const featuresOf = (samples, feature, config) => analyze(samples, RATE, { features: [feature], config })[feature];

  async function match(samples, { data, shape }, flags = '--json') {
    put('clip.wav', floatWav(samples, RATE));
    put('features.npy', npy(data, shape));
    return run(`match clip.wav features.npy ${flags}`.trim());
  }

  test.each([
    ['logMel', presets.librosa({ sr: RATE, n_fft: 640, win_length: 500, hop_length: 173, n_mels: 37, fmax: 6543 })],
    ['mel', presets.torchaudio({ sample_rate: RATE, n_fft: 400, n_mels: 40, f_min: 55 })],
    ['mfcc', presets.kaldi({ num_mel_bins: 30, input_scale: 32768 })],
  ])('finds a config for %s that holds on another clip', async (feature, config) => {
    const { code, stdout, stderr } = await match(speech(1), featuresOf(speech(1), feature, config));
    const found = JSON.parse(stdout);
    expect({ code, ...found }).toMatchObject({ code: 0, match: true, feature });
    expect(stderr).toContain('Trying');
    const wanted = featuresOf(speech(2), feature, config).data;
    const scale = feature === 'mel' ? Math.max(...wanted) : 100;
    expect(maxError(featuresOf(speech(2), feature, found.config).data, wanted) / scale).toBeLessThan(1e-4);
  });

  test.each(['logMel', 'mfcc'])('finds a %s whose energy stays under its floor', async (feature) => {
    const quiet = speech(1).map((sample) => sample / 20);
    const config = presets.kaldi({ use_energy: true, high_freq: 2500 });
    const matrix = featuresOf(quiet, feature, config);
    expect(matrix.data.filter((_, at) => at % matrix.shape[1] === 0).every((energy) => energy === 0)).toBe(true);
    const found = JSON.parse((await match(quiet, matrix)).stdout);
    expect(found).toMatchObject({ match: true, feature, config: { mel: { bands: 23, maxHz: 2500 } } });
  });

  test("takes librosa's floor for decibels of amplitude, and says that it did not show", async () => {
    const config = { stft: { fftSize: 256 }, mel: { bands: 20, exponent: 1 }, compression: { type: 'db', gain: 2 } };
    const samples = speech(1).map((sample, at) => sample + 0.01 * Math.sin(at ** 2));
    const found = JSON.parse((await match(samples, featuresOf(samples, 'logMel', config))).stdout);
    expect(found.config.compression).toEqual({ type: 'db', gain: 2, floor: 1e-5 });
    expect(found.notes.join()).toContain('No floor');
  });

  test("says when silent ends hide the padding, and takes Kaldi's for Kaldi's filters", async () => {
    const samples = speech(1).fill(0, 0, 200).fill(0, -200);
    const { code, stdout } = await match(samples, featuresOf(samples, 'logMel', presets.kaldi({ snip_edges: false })));
    const { config, notes } = JSON.parse(stdout);
    expect(code).toBe(0);
    expect(config.padding.mode).toBe('mirror');
    expect(notes.join()).toContain('padding.mode did not show');
  });

  test("takes the clip's maximum for what it is, and not for a fixed bias", async () => {
    const samples = speech(1).fill(0, -RATE / 2);
    const stft = { n_fft: 512, hop_length: 200, window: 'blackman' };
    const config = presets.librosa({ sr: RATE, ...stft, n_mels: 20, htk: true, ref: 'max' });
    const { stdout } = await match(samples, featuresOf(samples, 'logMel', config));
    const found = JSON.parse(stdout).config;
    expect(found.wholeClip).toEqual({ relativeToMax: true, logMelRange: 80 });
    expect(found.compression).toEqual({ type: 'db' });
  });

  test('says that a top_db hides the floor in a loud clip, and the floor a top_db in a quiet one', async () => {
    const config = presets.librosa({ sr: RATE, n_fft: 512, hop_length: 200, n_mels: 20, amin: 1e-12 });
    const matchAt = async (gain) => {
      const samples = speech(1)
        .fill(0, -RATE / 2)
        .map((sample) => gain * sample);
      return JSON.parse((await match(samples, featuresOf(samples, 'logMel', config))).stdout);
    };
    expect((await matchAt(1)).notes.join()).toContain('hides any fixed floor');
    const quiet = await matchAt(1e-3);
    expect(quiet.config.compression).toEqual({ type: 'db', floor: 1e-12 });
    expect(quiet.notes.join()).toContain('hides any top_db');
  });

  test('exits 1 with the nearest config, and names the band that differs', async () => {
    // Small, as a search that fails makes every try it has.
    const bands = 12;
    const matrix = featuresOf(speech(1), 'logMel', { stft: { fftSize: 128, hopSize: 100 }, mel: { bands } });
    for (let at = 7; at < matrix.data.length; at += bands) matrix.data[at] += 0.5;
    const { code, stdout } = await match(speech(1), matrix, '--quiet');
    expect(code).toBe(1);
    expect(stdout).toMatch(/NO MATCH.*the columns 7\..*fftSize: 128/s);
  });

  test("exits 1 on another clip's features", async () => {
    const { code, stdout } = await match(speech(1), featuresOf(noise(3 * RATE), 'logMel', { mel: { bands: 24 } }));
    expect({ code, ...JSON.parse(stdout) }).toMatchObject({ code: 1, match: false });
  });

  test('names a damaged file', async () => {
    put('clip.wav', floatWav(speech(1), RATE));
    put('features.npy', npy([1, 2, 3], [2, 2]));
    const { code, stderr } = await run('match clip.wav features.npy');
    expect(code).toBe(2);
    expect(stderr).toContain('features.npy: It is damaged');
  });

  test('the probe clip shows the resampler and the floor', async () => {
    expect((await run('match --probe probe.wav')).code).toBe(0);
    const pcm = new Int16Array(new Uint8Array(readFileSync(path('probe.wav')).subarray(44)).buffer);
    const config = {
      sampleRate: RATE,
      resampler: 'torchaudio',
      stft: { fftSize: 512, hopSize: 200 },
      mel: { bands: 32 },
      compression: { type: 'ln', floor: 3e-9 },
    };
    const samples = Float32Array.from(pcm, (value) => value / 32768);
    const { data, shape } = analyze(samples, 48000, { features: ['logMel'], config }).logMel;
    put('features.npy', npy(data, shape));
    const { stdout } = await run('match probe.wav features.npy --json');
    expect(JSON.parse(stdout)).toMatchObject({ match: true, config, notes: [] });
    expect((await run('match --probe probe.wav')).stderr).toContain('exists');
  });
});

test('the frames that soxr starts in its own way are left out, and only where it works in stages', () => {
  const config = { sampleRate: 16000, resampler: 'soxrHq', stft: { fftSize: 400, hopSize: 160 } };
  expect([44100, 48000, 32000].map((rate) => countUnequalFrames(config, rate))).toEqual([2, 0, 0]);
  expect(countUnequalFrames({ ...config, resampler: 'torchaudio' }, 44100)).toBe(0);
});
