import { join } from 'node:path';
import { test as base, chromium, type Page } from '@playwright/test';
import { chromiumOptions } from '../../support/chromium.js';
import { bundle, serve } from '../conformance/hosts.js';

export { expect } from '@playwright/test';

/** Runs `use` on a page of a Chromium whose flags are changed. */
export async function withFlags(change: (flags: string[]) => string[], use): Promise<void> {
  const options = chromiumOptions();
  const browser = await chromium.launch({ ...options, args: change(options.args) });
  try {
    await use(await browser.newPage());
  } finally {
    await browser.close();
  }
}

/** Its `page` has the globals of main.ts, and fails the test if anything there is uncaught. */
export const test = base.extend<{ page: Page }, { site: { origin: string; files: Map<string, string> } }>({
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const files = await bundle({
        main: join(import.meta.dirname, 'main.ts'),
        shared: join(import.meta.dirname, 'shared-worker.ts'),
      });
      const { origin, close } = await serve(files);
      await use({ origin, files });
      close();
    },
    { scope: 'worker' },
  ],
  async page({ page, site }, use) {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error));
    await page.goto(`${site.origin}/isolated/`);
    await use(page);
    base.expect(errors).toEqual([]);
  },
});
