import { execFile } from 'node:child_process';
import { cpSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

export const CHECKOUT = join(import.meta.dirname, '../..');

/** A path in this run's scratch folder, which is outside the checkout. */
export const inScratch = (...parts: string[]): string => join(process.env.MELSTREAM_TEST_SCRATCH, ...parts);

/** A path in the app that the setup installed from the tarball. */
export const inApp = (...parts: string[]): string => inScratch('app', ...parts);

/** Resolves with what the command printed, and rejects with it when the command fails. */
export function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  // `npm run` passes on the checkout's settings and tools, which a user's shell would not have.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_(registry|cache|userconfig))|GIT_|FORCE_COLOR)/.test(name),
    ),
  );
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd, env }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    );
  });
}

export function copyApp(folder: string): void {
  cpSync(join(import.meta.dirname, 'app'), folder, { recursive: true });
}

export const install = (folder: string, ...args: string[]) =>
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...args);

/** The app's own copy of Vite. */
export function loadVite(): Promise<typeof import('vite')> {
  return import(pathToFileURL(createRequire(inApp('package.json')).resolve('vite')).href);
}
