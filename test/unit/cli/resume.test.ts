import { once } from 'node:events';
import { chmodSync, copyFileSync, mkdirSync, readdirSync, statSync, utimesSync } from 'node:fs';
import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { planJobs } from '../../../src/cli/extract/jobs.js';
import { ScratchFolder } from '../../../src/cli/extract/scratch.js';
import { noise } from '../../support/signals.js';
import { floatWav } from '../../support/wav-file.js';
import { useWorkspace } from './workspace.js';

const { path, put, start, extract, parse, output, written } = useWorkspace();
const CLIPS = 30;

const putClip = (name: string, seed: number) => put(`in/${name}.wav`, floatWav(noise(3000, seed), 16000));
const features = (out = 'out') => written(out).filter((name) => name.endsWith('.npy'));
const hidden = () => readdirSync(path('out')).filter((name) => name.startsWith('.'));
const inodes = () => Object.fromEntries(features().map((name) => [name, statSync(path('out', name)).ino]));

function putCorpus(): void {
  for (let index = 0; index < CLIPS; index++) putClip(`${index % 3}/${index}`, index + 1);
}

function expectSameFeatures(out: string): void {
  expect(features()).toEqual(features(out));
  for (const name of features()) expect(output(name).equals(output(name, out)), name).toBe(true);
}

test.skipIf(process.platform === 'win32').each(['SIGINT', 'SIGKILL'])(
  'a run stopped at a third by %s, and resumed, gives the bytes of a whole run',
  async (signal) => {
    // The largest files go first. This ffmpeg holds the run at the first one that needs it, until its reader is gone.
    chmodSync(put('bin/ffmpeg', '#!/bin/sh\nwhile printf x >&2; do /bin/sleep 0.1; done\n'), 0o755);
    for (let index = 0; index < CLIPS; index++) {
      put(`in/${index}.wav`, floatWav(noise(index < CLIPS / 3 ? 300_000 : 3000, index + 1), 16000));
    }
    put('in/wait.aiff', Buffer.alloc(100_000));

    const child = start('in --jobs 1', { env: { ...process.env, PATH: path('bin') } });
    const recorded = () => (features().length > 0 ? planJobs(parse(path('in'), '--resume')).finished : 0);
    await expect.poll(recorded, { timeout: 60_000 }).toBe(CLIPS / 3);
    child.kill(signal);
    await once(child, 'exit');
    expect(hidden().some((name) => name.startsWith('.melstream-'))).toBe(signal === 'SIGKILL');

    const before = inodes();
    const env = { ...process.env, PATH: '' };
    const [resumed] = await Promise.all([
      extract('in --resume --jobs 1', { env }),
      extract('in --jobs 1', { env, out: 'whole' }),
    ]);
    expect(resumed).toEqual({ code: 0, stderr: expect.stringContaining(`Skipped ${CLIPS / 3} `) });
    expect(inodes()).toMatchObject(before);
    expect(features()).toHaveLength(CLIPS);
    expectSameFeatures('whole');
    expect(hidden().filter((name) => !name.startsWith('.resume-'))).toEqual([]);
  },
);

test('three shards at once give the bytes of a whole run, and nothing else', async () => {
  putCorpus();
  const shards = [0, 1, 2].map((index) => extract(`in --shard ${index}/3 --jobs 1`));
  const runs = await Promise.all([...shards, extract('in --jobs 2', { out: 'whole' })]);
  expect(runs.map(({ code }) => code)).toEqual([0, 0, 0, 0]);
  expect(features()).toHaveLength(CLIPS);
  expect(written()).toEqual(written('whole'));
  expectSameFeatures('whole');
});

test('a recording has one shard, and keeps it as the corpus grows', () => {
  const shares = () =>
    [0, 1, 2].map((index) => planJobs(parse(path('in'), '--shard', `${index}/3`)).jobs.map((job) => job.path));
  putCorpus();
  const before = shares();
  expect(before.flat()).toHaveLength(CLIPS);
  expect(Math.min(...before.map(({ length }) => length))).toBeGreaterThan(3);
  putClip('0/00', 1);
  expect(shares()).toEqual(before.map((share) => expect.arrayContaining(share)));
});

describe('--resume', () => {
  test('does what is new or changed, and refuses the output of another config or channel', async () => {
    for (const [index, name] of ['same', 'changed'].entries()) putClip(name, index + 1);
    await extract('in --resume --jobs 1');
    const before = inodes();
    utimesSync(putClip('changed', 7), 1, 1);
    putClip('new', 8);

    const left = (...args: string[]) =>
      planJobs(parse(path('in'), '--resume', ...args)).jobs.map((job) => basename(job.path));
    expect(() => left('--preset', 'whisper')).toThrow('another config');
    expect(() => left('--channel', '0')).toThrow('another config');
    expect(left('--preset', 'whisper', '--overwrite')).toHaveLength(3);
    expect(left('--features', 'logMel,rms')).toHaveLength(3);
    expect(left()).toEqual(['changed.wav', 'new.wav']);

    await Promise.all([extract('in --resume --jobs 1'), extract('in --jobs 1', { out: 'whole' })]);
    expectSameFeatures('whole');
    expect(inodes()['same.logMel.npy']).toBe(before['same.logMel.npy']);
  });

  test('keeps output that is not on record only if it is what this run gives', async () => {
    for (const [index, name] of ['a', 'b'].entries()) putClip(name, index + 1);
    await extract('in --resume --jobs 1');
    // Of the same size as before, so that only its time shows that it is not the file on record.
    copyFileSync(path('out/a.logMel.npy'), path('out/b.logMel.npy'));
    utimesSync(path('out/a.logMel.npy'), 1, 1);
    const before = inodes();

    const { code, stderr } = await extract('in --resume --jobs 1 --quiet');
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^error: in.b.wav: .*--overwrite.*\n$/)]);
    expect(inodes()).toEqual(before);
    expect(planJobs(parse(path('in'), '--resume')).finished).toBe(1);
  });
});

test("another machine's scratch folder is cleared only when it has long been idle, and a user's folder never", () => {
  const names = ['.melstream-0123456789ab-1-Active', '.melstream-0123456789ab-1-IsIdle', '.melstream-config'];
  for (const name of names) mkdirSync(path('out', name, 'inside'), { recursive: true });
  for (const name of names.slice(1)) utimesSync(path('out', name), 1, 1);
  new ScratchFolder(path('out')).remove();
  expect(hidden().sort()).toEqual([names[0], names[2]]);
});
