// What the system around the command may do to it: odd file names, closed pipes and a full disk.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { noise } from '../../support/signals.js';
import { floatWav } from '../../support/wav-file.js';
import { useWorkspace } from './workspace.js';

const { path, put, start, extract, output, written } = useWorkspace();
const COMMAND = join(import.meta.dirname, '../../../dist/cli/main.js');
const WAV = floatWav(noise(4000), 16000);

/** In `line`, "$@" stands for the command. */
const inShell = (line: string) =>
  spawnSync('sh', ['-c', line, 'sh', process.execPath, COMMAND], { cwd: path(), encoding: 'utf8' });

test('the work goes on when no one reads the messages', async () => {
  for (let index = 0; index < 40; index++) put(`in/${index}.wav`, floatWav(Float32Array.of(Number.NaN), 16000));
  const child = start('in --jobs 1');
  child.stderr.destroy();
  expect((await once(child, 'exit'))[0]).toBe(0);
  expect(written()).toHaveLength(40);
});

describe.runIf(process.platform === 'linux')('on Linux', () => {
  test('standard input that cannot be saved fails by itself, and is named', () => {
    put('a.wav', WAV);
    put('long.wav', floatWav(noise(400_000), 16000));
    const { status, stderr } = inShell('ulimit -f 200; "$@" extract a.wav - --out out < long.wav');
    expect([status, written()]).toEqual([1, ['a.logMel.npy']]);
    expect(stderr).toMatch(/^error: standard input: .*too large/m);
  });

  test('a result that cannot be written is an error', () => {
    expect(inShell('"$@" --version > /dev/full')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('no space'),
    });
  });

  const latin1 = (name: string) => Buffer.concat([Buffer.from(path()), Buffer.from(`/${name}`, 'latin1')]);

  test.each([
    ['a folder', 'in', 'out/été/café.logMel.npy'],
    ['a pattern', '"in/**/*.wav"', 'out/été/café.logMel.npy'],
    ["the shell's pattern", 'in/*/*.wav', 'out/café.logMel.npy'],
  ])('%s finds a Latin-1 name, whose output keeps its bytes', async (_, input, name) => {
    mkdirSync(latin1('in/été'), { recursive: true });
    writeFileSync(latin1('in/été/café.wav'), WAV);
    put('plain.wav', WAV);
    const line = `"$@" extract ${input} plain.wav --out out --resume --jobs 1`;
    expect(inShell(line).status).toBe(0);
    expect(readFileSync(latin1(name)).equals(output('plain.logMel.npy'))).toBe(true);
    expect(inShell(line).stderr).toContain('Skipped 2');
  });

  test('names that differ only in such bytes stay apart, or are refused with the cause', async () => {
    mkdirSync(path('in'));
    for (const name of ['café', 'cafè']) writeFileSync(latin1(`in/${name}.wav`), WAV);
    writeFileSync(latin1('in/né.wav'), '');
    expect(await extract('in')).toEqual({ code: 1, stderr: expect.stringContaining('error: in/n\\xe9.wav') });
    expect(readdirSync(path('out'), 'latin1').sort()).toEqual(['cafè.logMel.npy', 'café.logMel.npy']);
    expect(inShell('"$@" extract in/c* --out other').stderr).toContain('not UTF-8');
  });
});
