import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome', 'chrome.exe'];

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--use-fake-ui-for-media-stream',
  '--use-fake-device-for-media-stream',
];

function onPath(command: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, command)).find(existsSync);
}

function findChromium(): string | undefined {
  const chosen = process.env.CHROMIUM_PATH;
  if (chosen && !existsSync(chosen)) throw new Error(`CHROMIUM_PATH is ${chosen}, and there is no such file.`);
  return chosen || COMMANDS.map(onPath).find(Boolean) || [chromium.executablePath()].find(existsSync);
}

function installChromium(): void {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const run = (command: string, ...args: string[]) => spawnSync(command, args, { stdio: ['ignore', 2, 2], env });
  if (process.getuid?.() === 0 && onPath('apt-get')) {
    run('apt-get', 'update', '-qq');
    run('apt-get', 'install', '-qq', '--no-install-recommends', '-o', 'DPkg::Lock::Timeout=300', 'chromium');
    if (findChromium()) return;
  }
  run(process.execPath, createRequire(import.meta.url).resolve('@playwright/test/cli'), 'install', 'chromium');
}

/** The Chromium in CHROMIUM_PATH, on PATH or in Playwright's cache. Installs one when there is none. */
export function chromiumPath(): string {
  if (!findChromium()) {
    console.error('The browser tests need Chromium, and none was found. Installing it.');
    installChromium();
  }
  const path = findChromium();
  if (path) return path;
  throw new Error('Chromium could not be installed. Install it or Chrome, and put it on PATH or in CHROMIUM_PATH.');
}

/** Playwright's launch options, with a fake microphone that needs no permission. */
export function chromiumOptions(...extraFlags: string[]) {
  return { executablePath: chromiumPath(), args: [...FLAGS, ...extraFlags] };
}
