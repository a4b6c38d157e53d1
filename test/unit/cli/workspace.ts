import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeEach } from 'vitest';
import { parseCommand } from '../../../src/cli/extract/arguments.js';

const COMMAND = join(import.meta.dirname, '../../../dist/cli/main.js');

async function endOf(child) {
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { code, stdout, stderr };
}

/** A new folder for each test, in which the built command runs. It writes to `out` there. */
export function useWorkspace() {
  const root = mkdtempSync(join(realpathSync(tmpdir()), 'melstream-cli-'));
  let folder: string;
  beforeEach(() => {
    folder = mkdtempSync(join(root, 'case-'));
  });
  afterAll(() => rmSync(root, { recursive: true }));

  const path = (...names: string[]) => join(folder, ...names);

  function put(name: string, content: string | Uint8Array): string {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
    return path(name);
  }

  function start(line: string, { out = 'out', env = process.env } = {}) {
    return spawn(process.execPath, [COMMAND, 'extract', '--out', out, ...line.split(' ')], { cwd: folder, env });
  }

  function extract(line: string, { input = undefined, ...options } = {}) {
    const child = start(line, options);
    child.stdin.end(input);
    return endOf(child).then(({ code, stderr }) => ({ code, stderr }));
  }

  return {
    path,
    put,
    start,
    extract,
    run: (line: string) => endOf(spawn(process.execPath, [COMMAND, ...line.split(' ')], { cwd: folder })),
    parse: (...args: string[]) => parseCommand(['extract', '--out', path('out'), ...args]),
    output: (name: string, out = 'out') => readFileSync(path(out, name)),
    written: (out = 'out') => (existsSync(path(out)) ? readdirSync(path(out), { recursive: true }).sort() : []),
  };
}
