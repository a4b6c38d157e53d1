import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { bundle, serve } from '../../test/browser/conformance/hosts.js';
import { chromiumOptions } from '../../test/support/chromium.js';
import { check } from '../bounds.js';

/** Opens page.ts in Chromium, built once, so that work on the source cannot disturb a long run. */
export async function openPage(...flags: string[]) {
  const server = await serve(await bundle({ main: join(import.meta.dirname, 'page.ts') }));
  const browser = await chromium.launch(chromiumOptions('--autoplay-policy=no-user-gesture-required', ...flags));
  const page = await browser.newPage({ viewport: { width: 640, height: 440 } });
  page.on('pageerror', (error) => check(false, `no error in the page: ${error}`));
  await page.goto(`${server.origin}/isolated/`);
  console.log(`Chromium ${browser.version()}`);
  return { browser, page, close: () => browser.close().then(server.close) };
}
