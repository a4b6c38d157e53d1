import { expect, test } from '@playwright/test';
import { chromiumOptions } from '../../support/chromium.js';
import { ALL_VARIANTS, bundleSuite, MAIN_VARIANTS, serve } from './hosts.js';

test.use({ launchOptions: chromiumOptions('--autoplay-policy=no-user-gesture-required', '--js-flags=--expose-gc') });

let files: Map<string, string>;
test.beforeAll(async () => {
  files = await bundleSuite();
});

for (const variant of ALL_VARIANTS) {
  const tag = MAIN_VARIANTS.includes(variant) ? [] : ['@release'];
  test(`conformance on ${variant}`, { tag }, async ({ page }) => {
    let results: { outcome: string; notes?: string[] }[];
    const server = await serve(files, (report) => {
      results = report.results;
      return '';
    });
    try {
      await page.goto(server.origin + variant);
      await expect.poll(() => results, { timeout: 110_000, intervals: [100] }).toBeDefined();
      for (const note of results.flatMap(({ notes = [] }) => notes)) console.log(note);
      if (!process.env.CASES) expect(results.length).toBeGreaterThan(0);
      expect(results.filter(({ outcome }) => outcome === 'failed')).toEqual([]);
    } finally {
      server.close();
    }
  });
}
