import { expect, test } from '@playwright/test';
import { build, preview } from 'vite';
import { countColors, DEMO_PAGES } from './demo-helpers.js';

test('built, it runs from a sub-path with no special headers', async ({ page }, info) => {
  const outDir = info.outputPath('site');
  await build({ logLevel: 'error', build: { outDir } });
  const options = { configFile: false, appType: 'mpa', base: '/some/where/', build: { outDir } } as const;
  const server = await preview({ ...options, preview: { host: '127.0.0.1', port: 0 } });
  try {
    const problems: string[] = [];
    page.on('pageerror', ({ message }) => problems.push(message));
    page.on('response', (response) => response.status() >= 400 && problems.push(response.url()));
    const home = server.resolvedUrls!.local[0]!;
    await page.goto(home);
    await page.getByRole('button', { name: 'Built-in sound' }).click();
    await expect(page.locator('#transport')).toHaveText('messages');
    await expect(page.locator('#kernel')).toHaveText('simd');
    await expect.poll(() => countColors(page, 'logMel')).toBeGreaterThan(100);

    const links = await page.locator('nav a').evaluateAll((anchors) => anchors.map(({ href }) => href));
    expect(links.toSorted()).toEqual(DEMO_PAGES.map((path) => home + path));
    for (const link of links) expect(await (await page.request.get(link)).text(), link).toContain('<site-header');

    await page.getByRole('link', { name: 'Manual' }).click();
    await expect(page.getByRole('img', { name: /The demo/ })).not.toHaveJSProperty('naturalWidth', 0);
    await page.locator('a[href$="docs/view.md"]').first().click();
    await page.getByRole('link', { name: 'a reader in a Worker' }).click();
    await expect(page.getByRole('heading', { name: 'In a Worker' })).toBeInViewport();
    expect(problems).toEqual([]);
  } finally {
    await server.close();
  }
});
