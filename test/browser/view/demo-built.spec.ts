import { expect, test } from '@playwright/test';
import { build, preview } from 'vite';
import { commonHead } from '../../../scripts/common-head.js';
import demoConfig from '../../../vite.config.js';
import { countColors, DEMO_PAGES } from './demo-helpers.js';

test('built, it runs from a sub-path with no special headers', async ({ page }, info) => {
  const outDir = info.outputPath('site');
  // Without the plugin for the manual, which has a test of its own.
  await build({
    ...demoConfig,
    configFile: false,
    plugins: [commonHead()],
    logLevel: 'error',
    build: { ...demoConfig.build, outDir },
  });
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
    const pages = DEMO_PAGES.map((path) => home + path);
    expect(links.toSorted()).toEqual([...pages, `${home}manual/`].sort());
    for (const link of pages) expect(await (await page.request.get(link)).text(), link).toContain('<site-header');
    expect(problems).toEqual([]);
  } finally {
    await server.close();
  }
});
