import { chromium } from '@playwright/test';
import { chromiumOptions } from '../../../test/support/chromium.js';
import { startServer } from '../../../test/support/server.js';
import type { LiveResult } from './page.js';

/** Recordings that play at once. */
const LANES = 4;

/** Plays each file at 48 kHz through the worklet in Chromium. */
export async function scoreLive(paths: string[], before: number, after: number): Promise<LiveResult[]> {
  const server = await startServer();
  const browser = await chromium.launch(chromiumOptions('--autoplay-policy=no-user-gesture-required'));
  try {
    const page = await browser.newPage();
    const urls = paths.map((_, index) => `${server.origin}/recording/${index}`);
    await page.route('**/recording/*', (route) => route.fulfill({ path: paths[urls.indexOf(route.request().url())] }));
    await page.goto(`${server.origin}/test/support/blank.html`);
    return await page.evaluate(async ([module, ...args]) => (await import(module)).playAll(...args), [
      '/research/parity/keyword/page.ts',
      urls,
      LANES,
      before,
      after,
    ] as const);
  } finally {
    await browser.close();
    await server.close();
  }
}
