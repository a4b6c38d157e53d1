import { basename, join, relative, win32 } from 'node:path';
import { describe, expect, test } from 'vitest';
import { planJobs } from '../../../src/cli/extract/jobs.js';
import { splitPattern } from '../../../src/cli/extract/patterns.js';
import { noise } from '../../support/signals.js';
import { floatWav } from '../../support/wav-file.js';
import { recording } from '../decode/files.js';
import { useWorkspace } from './workspace.js';

const { path, put, extract, parse, written } = useWorkspace();
const putAll = (names: string) => names.split(' ').map((name) => put(name, ''));
const stemsOf = (...args: string[]) =>
  planJobs(parse(...args)).jobs.map(({ outputs }) => relative(path('out'), outputs[0].path).replace('.logMel.npy', ''));

describe('output names', () => {
  test('two recordings never share one', () => {
    const [yes, no] = putAll('in/yes/a.wav in/no/A.flac');
    expect(() => stemsOf(yes, no)).toThrow('would both be written');
    expect(stemsOf(yes, yes)).toEqual(['a']);
    expect(stemsOf(path('in'))).toEqual([join('no', 'A'), join('yes', 'a')]);
    put('in/yes/a.mp3', '');
    expect(() => stemsOf(path('in'))).toThrow('would both be written');
  });

  test('in a folder, what a recording was converted from gives way to it', () => {
    putAll('in/a.webm in/a.wav in/b.m4a in/b.webm in/c.mp4');
    const { jobs, passedOver } = planJobs(parse(path('in')));
    expect(jobs.map((job) => basename(job.path))).toEqual(['a.wav', 'b.webm', 'c.mp4']);
    expect(passedOver.map((notice) => basename(notice.path))).toEqual(['a.webm', 'b.m4a']);
    expect(() => stemsOf(path('in/a.wav'), path('in/a.webm'))).toThrow('would both be written');
  });

  test('a file that exists is replaced only on request', () => {
    const [input] = putAll('a.wav out/a.logMel.npy');
    expect(() => stemsOf(input)).toThrow('--overwrite');
    expect(stemsOf(input, '--overwrite')).toEqual(['a']);
  });
});

test.each([
  ['in (1)/*.wav', ['[x]', 'a']],
  ['in (1)/*/?.{wav,flac}', ['b', 'c']],
  ['in*(1)/a.wav', ['a']],
  ['in (1)/ye*', ['b']],
  ['in (1)/**/*.wav', ['[x]', 'a', join('no', 'b2'), join('yes', 'b')]],
  ['in (1)/**', ['[x]', 'a', join('no', 'b2'), join('no', 'c'), join('yes', 'b')]],
  // A file's own name is never a pattern.
  ['in (1)/[x].wav', ['[x]']],
])('the pattern %s finds its files', (pattern, expected) => {
  for (const name of ['a.wav', '[x].wav', '.hidden.wav', 'notes.txt', 'yes/b.wav', 'no/c.flac', 'no/b2.wav']) {
    put(join('in (1)', name), '');
  }
  expect(stemsOf(path(pattern)).sort()).toEqual(expected);
});

test.each([
  [String.raw`\\nas\corpus\*.wav`, '\\\\nas\\corpus\\', ['*.wav']],
  ['//nas/corpus/a/**/*.wav', '\\\\nas\\corpus\\a\\', ['**', '*.wav']],
  [String.raw`\\?\C:\corpus\*.wav`, '\\\\?\\C:\\corpus\\', ['*.wav']],
  [String.raw`C:\corpus\*\a.wav`, 'C:\\corpus\\', ['*', 'a.wav']],
  ['C:*.wav', 'C:.', ['*.wav']],
  ['*.wav', '.', ['*.wav']],
])('on Windows, %s searches %s', (pattern, folder, parts) => {
  expect(splitPattern(pattern, win32)).toEqual({ folder, parts });
});

test('a pattern with no match is an error', () => {
  expect(planJobs(parse(path('*.wav'))).unreadable).toEqual([
    { path: path('*.wav'), reason: expect.stringContaining('no match') },
  ]);
});

test('with no ffmpeg, a folder gives what is built in and names all other audio', async () => {
  const wav = floatWav(noise(4000), 16000);
  const aiff = Buffer.from('FORM\0\0\0\x04AIFF');
  const files = {
    'a.wav': wav,
    'b.webm': recording('tones-live.webm'),
    'notes.txt': 'a',
    LICENSE: 'a',
    '._a.wav': 'a',
  };
  const unread = { 'a.webm': files['b.webm'], 'c.aiff': aiff, blob: wav, '.d.wav': wav, 'e.raw': wav };
  for (const [name, content] of Object.entries({ ...files, ...unread })) put(join('in', name), content);

  const env = { ...process.env, PATH: '' };
  const { code, stderr } = await extract('in --jobs 1', { env });
  const named = [...stderr.matchAll(/^warning: in.(.*?): Not read/gm)].map(([, name]) => name);
  expect([code, named.sort()]).toEqual([0, Object.keys(unread).sort()]);
  expect(stderr).toMatch(/c.aiff: .*install ffmpeg/);
  expect(written()).toEqual(['a.logMel.npy', 'b.logMel.npy']);

  put('other/c.aiff', aiff);
  expect(await extract('other', { env })).toEqual({ code: 1, stderr: expect.stringContaining('install ffmpeg') });
});
