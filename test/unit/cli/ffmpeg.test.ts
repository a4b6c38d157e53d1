import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { decodeFile } from '../../../src/cli/decode/index.js';
import { onPath } from '../../support/programs.js';
import { maxError, tone } from '../../support/signals.js';
import { floatWav } from '../../support/wav-file.js';
import { recording, withGaplessTag } from '../decode/files.js';
import { useWorkspace } from './workspace.js';

const { path, put } = useWorkspace();
afterEach(() => vi.unstubAllEnvs());

const RATE = 16000;
const integers = Int16Array.from(tone(440, RATE, RATE), (sample) => Math.round(sample * 2 ** 15));
const samples = Float32Array.from(integers, (value) => value / 2 ** 15);

function sphereFile(): Buffer {
  const fields = `channel_count -i 1\nsample_count -i ${RATE}\nsample_rate -i ${RATE}\nsample_n_bytes -i 2`;
  const header = `NIST_1A\n   1024\n${fields}\nsample_byte_format -s2 01\nend_head\n`;
  return Buffer.concat([Buffer.from(header.padEnd(1024)), Buffer.from(integers.buffer)]);
}

test('with no ffmpeg, the message says to install it', async () => {
  vi.stubEnv('PATH', '');
  await expect(decodeFile(put('a.wav', sphereFile()))).rejects.toThrow('install ffmpeg');
});

describe.skipIf(process.platform === 'win32')('with a stand-in for ffmpeg', () => {
  function install(script: string): void {
    chmodSync(put('bin/ffmpeg', `#!/bin/sh\n${script}\n`), 0o755);
    vi.stubEnv('PATH', path('bin'));
  }

  test('a name is one argument, marked as a file, and only files may be opened', async () => {
    install(`printf '%s\\n' "$@" > "$0.arguments"; echo 'No luck.' >&2; exit 1`);
    const name = put('-y $(date) "a";b:c.aiff', sphereFile());
    await expect(decodeFile(name)).rejects.toThrow('ffmpeg says "No luck"');
    expect(readFileSync(path('bin/ffmpeg.arguments'), 'utf8')).toContain(
      `\n-protocol_whitelist\nfile\n-i\nfile:${name}\n`,
    );
  });

  test.each(['#EXTM3U\n#EXTINF:1,\nb.wav\n', 'ffconcat version 1.0\nfile b.wav\n'])(
    'the playlist %j is refused',
    async (text) => {
      install('exit 0');
      await expect(decodeFile(put('a.m4a', text))).rejects.toThrow('playlist');
    },
  );
});

// .ci/run installs it.
describe.skipIf(!onPath('ffmpeg', 'ffmpeg.exe'))('with ffmpeg', () => {
  const ffmpeg = (...args: string[]) => execFileSync('ffmpeg', ['-v', 'error', '-nostdin', ...args], { cwd: path() });
  const PICTURE = '-f lavfi -i color=size=16x16:duration=1 -c:v mpeg4';

  test.each([
    ['a.sph', undefined, 0],
    ['a.aiff', '', 0],
    ['a.caf', '', 0],
    // Lossy, but a shift of one sample would move the tone by 0.086.
    ['adpcm.wav', '-c:a adpcm_ima_wav', 0.03],
    ['film.mp4', `${PICTURE} -c:a aac -movflags faststart`, 0.03],
  ])('%s is read, and fails when it is cut short', async (name, options, tolerance) => {
    put('source.wav', floatWav(samples, RATE));
    if (options === undefined) put(name, sphereFile());
    else ffmpeg('-i', 'source.wav', ...options.split(' ').filter(Boolean), name);

    const decoded = await decodeFile(path(name));
    expect([decoded.rate, decoded.warnings]).toEqual([RATE, []]);
    // A lossy codec fills its last block.
    expect(decoded.samples.length - RATE).toBeLessThanOrEqual(tolerance > 0 ? 2048 : 0);
    const middle = (all: Float32Array) => all.subarray(2000, 14_000);
    expect(maxError(middle(decoded.samples), middle(samples))).toBeLessThanOrEqual(tolerance);

    const cut = put(`cut-${name}`, readFileSync(path(name)).subarray(0, -2000));
    await expect(decodeFile(cut)).rejects.toThrow(/cut short.*--partial/);
  });

  test('an M4A gives the number of samples that it states', async () => {
    put('source.wav', floatWav(samples, RATE));
    ffmpeg('-i', 'source.wav', 'a.m4a');
    const decoded = await decodeFile(path('a.m4a'));
    expect([decoded.samples.length, decoded.warnings]).toEqual([RATE, []]);
  });

  test("so does one that states it in Apple's tag", async () => {
    const decoded = await decodeFile(put('apple.m4a', withGaplessTag(recording('tones.m4a'), 1024, 9000)));
    expect([decoded.samples.length, decoded.warnings]).toEqual([9000, []]);
  });

  test.each([
    // AAC's padding is not stated: the sound fills ten packets of 1024 samples.
    ['tones-aac.mka', 10_240],
    ['tones-mp3.mka', 9600],
  ])("%s loses the encoder's delay, whatever the version of ffmpeg", async (name, length) => {
    const decoded = await decodeFile(put(name, recording(name)), { channel: 0 });
    expect([decoded.samples.length, decoded.warnings]).toEqual([length, []]);
    // A shift of one sample would move the tone by 0.086.
    const middle = (sound: Float32Array) => sound.subarray(3200, 8000);
    expect(maxError(middle(decoded.samples), middle(tone(440, RATE, length, 0.5)))).toBeLessThan(0.04);
  });

  test('an M4A whose index has lost packets is told', async () => {
    const file = recording('tones.m4a');
    file.writeUInt32BE(3, file.indexOf('stsz') + 12);
    const outcome = await decodeFile(put('short.m4a', file)).then(
      ({ warnings }) => warnings.join(),
      ({ message }) => message,
    );
    expect(outcome).toMatch(/Samples may be missing|could not be read to its end/);
  });

  test('a channel of AAC is found by its name', async () => {
    const { samples } = await decodeFile(put('surround.m4a', recording('surround.m4a')), { channel: 'center' });
    expect(maxError(samples.subarray(800, 1600), tone(500, 8000, 1600, 0.25).subarray(800))).toBeLessThan(0.1);
  });

  test('a film with no sound is named as that', async () => {
    ffmpeg(...PICTURE.split(' '), 'mute.mp4');
    await expect(decodeFile(path('mute.mp4'))).rejects.toThrow('no audio track');
  });
});
