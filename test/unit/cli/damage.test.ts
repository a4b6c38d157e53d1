// Cuts and alters valid files of each built-in format. DAMAGE_RUNS=5000 makes the search longer.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, expect, test, vi } from 'vitest';
import { maxError, noise } from '../../support/signals.js';
import { wavFile } from '../../support/wav-file.js';
import { recording, useDecoder } from '../decode/files.js';
import { useWorkspace } from './workspace.js';

const SEED = 13;
const RUNS = Number(process.env.DAMAGE_RUNS ?? 60);
/** A frame that is cut is filled with zeros, which reaches this far back. */
const MP3_FRAME_SAMPLES = 576;

const decode = useDecoder();
const workspace = useWorkspace();
beforeAll(() => {
  vi.stubEnv('PATH', '');
  vi.spyOn(console, 'error').mockImplementation(() => {});
});

const pcm = Int16Array.from(noise(4000), (sample) => sample * 2 ** 15);

/** `checksums`: the format reveals any change. `restStarts`: how the rest starts, after a cut that it cannot reveal. */
const FORMATS = [
  { name: 'tones.wav', file: wavFile(new Uint8Array(pcm.buffer), { encoding: 'pcm', bits: 16, channels: 2 }) },
  { name: 'tones-24.flac', checksums: true },
  { name: 'tones-32.flac', checksums: true },
  { name: 'tones-flac.oga', checksums: true },
  { name: 'tones.ogg', checksums: true },
  { name: 'tones.opus', checksums: true },
  { name: 'tones.mp3' },
  { name: 'tones-uncounted.mp3', restStarts: /^\xff\xf3/ },
  { name: 'tones-opus.webm' },
  { name: 'tones-live.webm', restStarts: /^.C\xb6u/s },
  { name: 'tones-vorbis.webm' },
  { name: 'tones-pcm.mka' },
  { name: 'tones-opus.mp4' },
  { name: 'tones-fragments.mp4', restStarts: /^.{4}moof/s },
  { name: 'tones-pcm.mov' },
].map((format) => ({ file: format.file ?? recording(format.name), ...format }));

function changesTo({ length }: Buffer) {
  // Headers and indexes lie at the two ends, and are where a reader is most easily misled.
  const anywhere = fc.nat(length - 1);
  const nearAnEnd = fc.oneof(fc.nat(900), fc.integer({ min: length - 900, max: length - 1 }));
  return fc.noBias(
    fc.record({
      kind: fc.constantFrom('cut', 'overwrite', 'zero', 'remove', 'insert'),
      at: fc.oneof(anywhere, nearAnEnd),
      bytes: fc.oneof(
        fc.uint8Array({ minLength: 1, maxLength: 4 }),
        fc.uint8Array({ minLength: 5, maxLength: 200, size: 'max' }),
      ),
      partial: fc.boolean(),
    }),
  );
}

function apply(file: Buffer, { kind, at, bytes }): Buffer {
  const [before, after] = [file.subarray(0, at), file.subarray(at + bytes.length)];
  if (kind === 'cut') return before;
  if (kind === 'remove') return Buffer.concat([before, after]);
  if (kind === 'insert') return Buffer.concat([before, bytes, file.subarray(at)]);
  return Buffer.concat([before, kind === 'zero' ? Buffer.alloc(bytes.length) : bytes, after], file.length);
}

test.each(FORMATS)('$name gives the right samples, a warning or a clear error', async (format) => {
  const { name, file, checksums, restStarts } = format;
  const { samples: whole } = await decode(file);
  const holds = async (change) => {
    const result = await decode(apply(file, change), { partial: change.partial }, name).catch((error) => error);
    if (result instanceof Error) {
      expect(result).toMatchObject({ name: 'MelstreamError', message: expect.stringMatching(/^[A-Z].*\.$/) });
      return;
    }
    const { samples, warnings } = result;
    if (change.kind === 'cut') {
      const sound = Math.max(
        0,
        Math.min(whole.length, samples.length - (name.endsWith('mp3') ? MP3_FRAME_SAMPLES : 0)),
      );
      expect(maxError(samples.subarray(0, sound), whole.subarray(0, sound))).toBe(0);
    }
    const keepsEveryByteInPlace = change.kind === 'overwrite' || change.kind === 'zero';
    const isHiddenChange = keepsEveryByteInPlace && !checksums;
    const isHiddenCut = change.kind === 'cut' && restStarts?.test(file.toString('latin1', change.at, change.at + 8));
    if (warnings.length === 0 && !isHiddenChange && !isHiddenCut) expect(maxError(samples, whole)).toBe(0);
  };
  await fc.assert(fc.asyncProperty(changesTo(file), holds), { seed: SEED, numRuns: RUNS });
});

test('the command names each such file or writes it whole, and never prints a stack trace', async () => {
  mkdirSync(workspace.path('in'));
  const inputs = FORMATS.flatMap(({ name, file }, format) =>
    fc.sample(changesTo(file), { seed: SEED + format, numRuns: 8 }).map((change, index) => {
      const stem = `${format}-${index}`;
      const path = join('in', `${stem}.${name.split('.')[1]}`);
      writeFileSync(workspace.path(path), apply(file, change));
      return { stem, path };
    }),
  );
  const { code, stderr } = await workspace.extract('in --features rms,logMel --jobs 1 --quiet');
  const lines = stderr.trimEnd().split('\n');
  expect(code).toBe(1);
  expect(lines.filter((line) => !/^(error|warning): in.\d+-\d+\.\w+: [A-Z].*\.$/.test(line))).toEqual([]);

  const isRefused = (path: string) =>
    lines.some((line) => line.startsWith(`error: ${path}:`) || line.startsWith(`warning: ${path}: Not read`));
  const expected = inputs.flatMap(({ stem, path }) =>
    isRefused(path) ? [] : [`${stem}.logMel.npy`, `${stem}.rms.npy`],
  );
  expect(expected.length).toBeGreaterThan(20);
  expect(workspace.written()).toEqual(expected.sort());
  for (const name of expected) {
    const npy = workspace.output(name);
    const [, frames, width] = /\((\d+), (\d+)\)/.exec(npy.toString('latin1', 0, 128));
    expect(npy.length, name).toBe(128 + 4 * Number(frames) * Number(width));
  }
});
