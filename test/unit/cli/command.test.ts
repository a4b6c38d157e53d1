import { once } from 'node:events';
import { existsSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { analyze, presets } from '../../../src/index.js';
import { noise } from '../../support/signals.js';
import { floatWav, wavFile } from '../../support/wav-file.js';
import { recording } from '../decode/files.js';
import { useWorkspace } from './workspace.js';

const { path, put, start, extract, parse, output, written } = useWorkspace();

function expectNpy(name: string, { data, shape }): void {
  const file = output(name);
  const start = 10 + file.readUInt16LE(8);
  expect(file.toString('latin1', 0, 8)).toBe('\x93NUMPY\x01\x00');
  expect(start % 64).toBe(0);
  expect(file.toString('latin1', 10, start).replace(/ +\n$/, '')).toBe(
    `{'descr': '<f4', 'fortran_order': False, 'shape': (${shape.join(', ')}), }`,
  );
  expect(file.subarray(start).equals(new Uint8Array(data.buffer)), name).toBe(true);
}

describe('the command', () => {
  test.each([
    ['streamed', {}, ['logMel', 'pcen', 'mfccDelta', 'rms']],
    [
      'with whole-clip steps',
      { logMelRange: 30, mfccRange: 20, normalize: 'columns' },
      ['logMel', 'mfccDelta2', 'pcen'],
    ],
  ])('equals analyze bit for bit, file after file: %s', async (_, wholeClip, features) => {
    const config = { sampleRate: 16000, stft: { fftSize: 400, hopSize: 160 }, mel: { bands: 40 }, wholeClip };
    put('config.json', JSON.stringify(config));
    const clips = [44100, 44100, 16000].map((rate, at) => ({
      rate,
      samples: noise((5 - at) * rate, at + 1).map((x, n) => x * Math.sin(n / 5000) ** 4),
    }));
    for (const [at, { samples, rate }] of clips.entries()) put(`in/${at}.wav`, floatWav(samples, rate));

    expect((await extract(`in --config config.json --features ${features} --jobs 1`)).code).toBe(0);
    expect(written()).toHaveLength(clips.length * features.length);
    for (const [at, { samples, rate }] of clips.entries()) {
      const expected = analyze(samples, rate, { features, config });
      for (const feature of features) expectNpy(`${at}.${feature}.npy`, expected[feature]);
    }
  });

  test('CSV and JSON lose no bit', async () => {
    const samples = noise(80_000);
    put('a.wav', floatWav(samples, 16000));
    await Promise.all([extract('a.wav --format csv'), extract('a.wav --format json')]);
    const { logMel, times } = analyze(samples, 16000, { features: ['logMel'] });
    const sameBits = (values) => Buffer.from(Float32Array.from(values).buffer).equals(Buffer.from(logMel.data.buffer));

    const [names, ...rows] = `${output('a.logMel.csv')}`
      .trimEnd()
      .split('\n')
      .map((line) => line.split(','));
    expect([names.length, ...names.slice(0, 2)]).toEqual([129, 'time', 'logMel_0']);
    expect(sameBits(rows.flatMap((row) => row.slice(1)))).toBe(true);
    expect(Number(rows.at(-1)[0])).toBeCloseTo(times.at(-1), 8);

    const { data, ...facts } = JSON.parse(`${output('a.logMel.json')}`);
    expect(facts).toMatchObject({ version: 1, shape: logMel.shape, firstTime: 0, hopDuration: 0.032 });
    expect(sameBits(data.flat())).toBe(true);
  });

  test('names what is broken, finishes the rest and leaves nothing half written', async () => {
    const flac = recording('tones-24.flac');
    put('in/cut.flac', flac.subarray(0, -100));
    put('in/deep/good.flac', flac);
    put('in/nan.wav', floatWav(Float32Array.of(0, Number.NaN, Number.NaN), 16000));
    put('in/text.wav', 'not audio');
    put('in/notes.txt', 'skipped');
    put('in/._good.wav', 'skipped');
    const { code, stderr } = await extract('in gone\x1b.wav');
    expect(code).toBe(1);
    expect(stderr.match(/^error: /gm)).toHaveLength(3);
    for (const line of [
      /cut.flac: .*cut short/,
      /text.wav: .*not WAV/,
      /gone\\x1b.wav: .*no such/,
      /nan.wav: 2 samples/,
    ]) {
      expect(stderr).toMatch(line);
    }
    expect(written()).toEqual(['deep', join('deep', 'good.logMel.npy'), 'nan.logMel.npy']);
  });

  test('reads standard input, even where the index comes last', async () => {
    const file = recording('tones-pcm.mov');
    put('file.mov', file);
    expect(await extract('- file.mov --quiet', { input: file })).toEqual({ code: 0, stderr: '' });
    expect(written()).toEqual(['file.logMel.npy', 'stdin.logMel.npy']);
    expect(output('stdin.logMel.npy').equals(output('file.logMel.npy'))).toBe(true);
  });

  test('--partial takes the start of a file that breaks off, and --resume does not count that as finished', async () => {
    const samples = noise(16000);
    put('a.wav', floatWav(samples, 16000).subarray(0, -32_000));
    expect(await extract('a.wav --partial --resume')).toEqual({
      code: 0,
      stderr: expect.stringContaining('first 0.50 s'),
    });
    expectNpy('a.logMel.npy', analyze(samples.subarray(0, 8000), 16000, { features: ['logMel'] }).logMel);
    expect(await extract('a.wav --resume')).toEqual({ code: 1, stderr: expect.stringContaining('add --partial') });
  });

  test('a wrong command starts nothing', async () => {
    expect(await extract('a.wav --features logmel')).toEqual({ code: 2, stderr: expect.stringContaining('logMel?') });
    expect(existsSync(path('out'))).toBe(false);
  });

  test.skipIf(process.platform === 'win32')('an interrupt leaves nothing behind', async () => {
    // Hours of silence, in a sparse file.
    truncateSync(put('long.wav', wavFile(Buffer.alloc(0), { size: 2 ** 32 - 1 })), 2 ** 31);
    const child = start('long.wav');
    await expect.poll(() => written().some((name) => name.endsWith('logMel')), { timeout: 60_000 }).toBe(true);
    child.kill('SIGINT');
    expect((await once(child, 'exit'))[0]).toBe(130);
    expect(written()).toEqual([]);
  });
});

describe('arguments', () => {
  test('a preset takes its arguments as Python spells them', () => {
    const args = ['sr=16_000', 'htk=True', 'norm=None', "window='hamming'", 'pcen.gain=.8', 'pcen.eps=1e-5'];
    expect(parse('a.wav', '--preset', 'librosa', ...args.map((arg) => `--arg=${arg}`)).settings.config).toEqual(
      presets.librosa({ sr: 16000, htk: true, norm: null, window: 'hamming', pcen: { gain: 0.8, eps: 1e-5 } }),
    );
  });

  test('--channel takes a number or a name', () => {
    expect(['2', 'center'].map((given) => parse('a.wav', '--channel', given).settings.channel)).toEqual([2, 'center']);
  });

  test.each([
    ['--feature mel', 'Did you mean --features?'],
    ['--features mel mfcc', '--features mel,mfcc'],
    ['--preset libroza', 'Did you mean librosa?'],
    ['--preset librosa --arg n_mel=40', 'n_mels'],
    ['--preset librosa --arg n_mels', 'NAME=VALUE'],
    ['--preset librosa --arg sr=8000 --arg sr=16000', 'twice'],
    ['--preset librosa --arg __proto__.sr=8000', '__proto__'],
    ['--preset librosa --config a.json', 'one of them'],
    ['--arg sr=8000', 'Add --preset'],
    ['--out elsewhere', 'once'],
    ['--format npz', "'npy', 'csv', 'json'"],
    ['--shard 2', 'I/N'],
    ['--shard 3/3', 'Use 0/3 to 2/3'],
    ['--jobs 0', '--jobs is 0'],
    ['--channel port', "--channel is 'port'"],
  ])('%s is refused', (line, message) => {
    expect(() => parse('a.wav', ...line.split(' '))).toThrow(message);
  });

  const config = { sampleRate: 16000, mel: { bands: 40 } };
  const text = JSON.stringify(config, null, 2).replaceAll('\n', '\r\n');
  test.each([
    ['Windows line ends', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE with a mark', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE with a mark', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['UTF-16LE', Buffer.from(text, 'utf16le')],
    ['UTF-16BE', Buffer.from(text, 'utf16le').swap16()],
  ])('a config in %s reads the same', (_, bytes) => {
    expect(parse('a.wav', '--config', put('config.json', bytes)).settings.config).toEqual(config);
  });

  test("a Hugging Face model's own file is taken for a config", () => {
    const json = { feature_extractor_type: 'WhisperFeatureExtractor', feature_size: 128 };
    const { settings } = parse('a.wav', '--config', put('preprocessor_config.json', JSON.stringify(json)));
    expect(settings.config).toEqual(presets.huggingFace(json));
  });

  test("so is a processor's, and --arg gives the arguments of its call", () => {
    const json = { processor_class: 'P', feature_extractor: { feature_extractor_type: 'WhisperFeatureExtractor' } };
    const file = put('processor_config.json', JSON.stringify(json));
    expect(parse('a.wav', '--config', file).settings.config).toEqual(presets.huggingFace(json));
    expect(parse('a.wav', '--config', file, '--arg', 'res_type=soxr_hq').settings.config.resampler).toBe('soxrHq');
    expect(() => parse('a.wav', '--config', put('own.json', '{}'), '--arg', 'sr=1')).toThrow('takes no --arg');
  });

  test.each([
    ['{"processor_class": "WhisperProcessor"}', /preprocessor_config.json/],
    ['{"sampleRate": 16\0\0\0}', /not UTF-8 or UTF-16/],
    ['{\n"mel": {},\n}', /config.json: It is not JSON on line 3/],
    ['{"mel": {"band": 40}}', /config.json: .*Did you mean bands/],
    ['{"stft": {"fftSize": 512, "windowSize": 600}}', /longer than/],
  ])('the config %j is refused', (content, message) => {
    expect(() => parse('a.wav', '--config', put('config.json', content))).toThrow(message);
  });
});
