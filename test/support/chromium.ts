import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { chromium } from '@playwright/test';
import { installDebianPackages, onPath } from './programs.js';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome', 'chrome.exe'];

/** Chromium reads only the last such list. This one replaces Playwright's, so it names what the tests need of that too. */
const DISABLED_FEATURES = [
  // Each window would load these two hidden pages, at three times the cost of all the rest of it.
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  // These would use the network.
  'AimEnabled',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PreconnectToSearch',
  // These get in the way of driving a page.
  'AvoidCorsURLLoaderRestartOnRedirect',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsFirstBalancedModeAutoEnable',
  'HttpsUpgrades',
  'PaintHolding',
];

const FLAGS = [
  `--disable-features=${DISABLED_FEATURES.join()}`,
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--use-fake-ui-for-media-stream',
  '--use-fake-device-for-media-stream',
];

function findChromium(): string | undefined {
  const chosen = process.env.CHROMIUM_PATH;
  if (chosen && !existsSync(chosen)) throw new Error(`CHROMIUM_PATH is ${chosen}, and there is no such file.`);
  return chosen || onPath(...COMMANDS) || [chromium.executablePath()].find(existsSync);
}

function installChromium(): void {
  installDebianPackages('chromium');
  if (findChromium()) return;
  const playwright = createRequire(import.meta.url).resolve('@playwright/test/cli');
  spawnSync(process.execPath, [playwright, 'install', 'chromium'], { stdio: ['ignore', 2, 2] });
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
