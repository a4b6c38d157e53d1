import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { analyze } from '../../../src/index.js';
import { toneSequence } from '../../support/programmes.js';
import { babble } from '../../support/signals.js';
import { wavFile } from '../../support/wav-file.js';
import { useWorkspace } from './workspace.js';

const { put, run, extract, output } = useWorkspace();
const RATE = 48000;

function wavOf(channels) {
  const interleaved = new Float32Array(channels.length * channels[0].length).map(
    (_, at) => channels[at % channels.length][Math.floor(at / channels.length)],
  );
  return wavFile(new Uint8Array(interleaved.buffer), { rate: RATE, channels: channels.length });
}

const recording = (name) => readFileSync(new URL(`../recordings/${name}`, import.meta.url));
const valuesOf = (npy) => new Float32Array(new Uint8Array(npy.subarray(128)).buffer);

test('the table has a line for each file, and a file that fails is named', async () => {
  const steps = toneSequence(RATE, [
    [5, -20],
    [5, -26],
  ]);
  put('in/a.wav', wavOf([steps, steps]));
  put('in/b.wav', 'no audio');
  put('in/c.wav', wavOf([new Float32Array(999).fill(0.5, -1)]));
  const { code, stdout, stderr } = await run('loudness in');
  // The mean power of −20 and −26 dB is −22.04 dB.
  expect(stdout.split('\n')).toEqual([
    '  LUFS  Range LU  Peak dBTP   Max M   Max S  Seconds  File',
    ' -22.0       6.0      -20.0   -20.0   -20.0     10.0  in/a.wav',
    '     -         -       -6.0       -       -      0.0  in/c.wav',
    '',
  ]);
  expect(stderr).toMatch(/^error: in\/b.wav: .*\nwarning: in\/c.wav: It has no loudness/);
  expect(code).toBe(1);
});

test('a name stays text in CSV, and a channel is measured as mono', async () => {
  put('=1+1,"x".wav', wavOf([toneSequence(RATE, [[1, 0]]), toneSequence(RATE, [[1, -20]])]));
  const { code, stdout } = await run('loudness =1+1,"x".wav --format csv --channel right');
  expect(stdout).toBe(
    'file,lufsIntegrated,loudnessRange,maxTruePeak,maxMomentary,maxShortTerm,seconds\n' +
      '"./=1+1,""x"".wav",-23,,-20,-23,,1\n',
  );
  expect(code).toBe(0);
});

test('5.1 has the same weights in every format, whatever its order of channels', async () => {
  const tones = [300, 400, 500, 50, 600, 700].map((hz) =>
    new Float32Array(2400).map((_, at) => 0.25 * Math.sin((2 * Math.PI * hz * at) / 8000)),
  );
  const lastOf = (channels, rate) => analyze(channels, rate, { features: ['lufsMomentary'] }).lufsMomentary.data.at(-1);
  const formats = ['flac', 'ogg', 'opus'];
  for (const format of formats) put(`in/${format}.${format}`, recording(`surround.${format}`));
  expect((await extract('in --features lufsMomentary --quiet')).stderr).toBe('');
  // With Vorbis's order taken for that of WAV, they would read 0.9 LU less. Opus is at another rate, and both are lossy.
  for (const format of formats) {
    expect(Math.abs(valuesOf(output(`${format}.lufsMomentary.npy`)).at(-1) - lastOf(tones, 8000)), format).toBeLessThan(
      0.3,
    );
  }
});

test("extract gives analyze's bits, and the meters all channels where the config takes the first", async () => {
  const channels = [babble(RATE, RATE, 1), babble(RATE, RATE, 2)];
  const config = { input: { downmix: 'first' } };
  put('a.wav', wavOf(channels));
  put('config.json', JSON.stringify(config));
  await extract('a.wav --features rms,lufsIntegrated,stereoCorrelation --config config.json');
  const features = ['rms', 'lufsIntegrated', 'stereoCorrelation'];
  const expected = analyze(channels, RATE, { features, config });
  for (const name of features) expect(valuesOf(output(`a.${name}.npy`)), name).toEqual(expected[name].data);
});

test('extract warns of channels that cancel, and of speakers that it must guess', async () => {
  const voice = babble(RATE, RATE / 2);
  put('in/opposed.wav', wavOf([voice, voice.map((value) => -value)]));
  put('in/plain.wav', wavOf([voice, voice]));
  put('in/quad.wav', wavOf([voice, voice, voice, voice]));
  const { code, stderr } = await extract('in --features rms,truePeak,lufsMomentary --quiet --jobs 1');
  expect(stderr.trim().split('\n').sort()).toEqual([
    expect.stringContaining('opposed.wav: The channels cancel'),
    expect.stringContaining('quad.wav: The file does not name its speakers'),
  ]);
  expect(code).toBe(0);
});

test('a bad option starts nothing', async () => {
  const { code, stderr } = await run('loudness a.wav --fromat csv');
  expect([code, stderr]).toEqual([2, expect.stringContaining('Did you mean --format?')]);
});
