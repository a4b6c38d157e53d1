import { join } from 'node:path';
import { test as base, type Page } from '@playwright/test';
import { bundle, serve } from '../conformance/hosts.js';

export { expect } from '@playwright/test';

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
