// The manual's site, built as for a host that serves it under a sub-path.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { preview } from 'vite';
import { buildManual } from '../../../manual/vite-plugin.js';
import { addSlash } from '../../../scripts/add-slash.js';

const BASE = '/some/where/';
const PHONE = { width: 390, height: 800 };

test.describe.configure({ mode: 'default' });

let outDir: string;
let server: Awaited<ReturnType<typeof preview>>;
let manual: string;

test.beforeAll(async () => {
  outDir = mkdtempSync(join(tmpdir(), 'melstream-manual-'));
  // The build fails on a link that leads nowhere.
  await buildManual(join(outDir, 'manual'), `${BASE}manual/`);
  const options = { configFile: false, appType: 'mpa', base: BASE, plugins: [addSlash(['manual'])] } as const;
  server = await preview({ ...options, build: { outDir }, preview: { host: '127.0.0.1', port: 0 } });
  manual = `${server.resolvedUrls.local[0]}manual`;
});

test.afterAll(async () => {
  await server?.close();
  rmSync(outDir, { recursive: true });
});

/** Opens a page, and waits until its script has taken over. */
async function open(page, path: string) {
  await page.goto(manual + path);
  await page.waitForFunction(() => document.querySelector('#app').__vue_app__);
}

test('it opens without a slash, and leads on by its sidebar and its next-page link', async ({ page }) => {
  const problems = [];
  page.on('pageerror', ({ message }) => problems.push(message));
  page.on('response', (response) => response.status() >= 400 && problems.push(response.url()));
  await open(page, '');
  await expect(page.getByRole('img', { name: /The demo/ })).not.toHaveJSProperty('naturalWidth', 0);
  await expect(page.getByRole('link', { name: 'Demo', exact: true })).toHaveJSProperty('pathname', BASE);

  await page.getByRole('complementary').getByRole('link', { name: 'Tutorial' }).click();
  await expect(page).toHaveURL(/tutorial\.html$/);
  const next = page.getByRole('link', { name: /^Next page/ });
  const nextUrl = await next.evaluate(({ href }) => href);
  await next.click();
  await expect(page).toHaveURL(nextUrl);
  expect(problems).toEqual([]);
});

test('a search leads to the reference, which has signatures and doc comments', async ({ page }) => {
  await open(page, '/');
  await page.getByRole('button', { name: 'Search', exact: true }).click();
  await page.getByRole('searchbox').fill('createExtractor');
  await page.locator('.VPLocalSearchBox a[href*="/reference/"][href$="#createextractor"]').click();
  await expect(page.getByRole('heading', { name: /^createExtractor\(\)/ })).toBeInViewport();
  await expect(page.getByText(/function createExtractor<.+>\(options: ExtractorOptions<F>\)/)).toBeVisible();
  await expect(page.getByText('Hz, of the samples that you push.')).toBeVisible();
});

test("Back returns to the reader's place, after an anchor", async ({ page }) => {
  await open(page, '/docs/config.html');
  await page.locator('.VPDocAsideOutline a').first().click();
  const link = page.locator('.vp-doc a[href*=".html"]').last();
  await link.scrollIntoViewIfNeeded();
  const place = await page.evaluate(() => scrollY);
  expect(place).toBeGreaterThan(1000);
  await link.click();
  await expect(page).not.toHaveURL(/config\.html/);
  await page.goBack();
  await expect.poll(() => page.evaluate(() => scrollY)).toBe(place);
});

test('on a phone the page fits, and a table that hides a column has a shadow at that side', async ({ page }) => {
  await page.setViewportSize(PHONE);
  await open(page, '/docs/performance.html');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(PHONE.width);
  const wide = await page.evaluateHandle(() =>
    [...document.querySelectorAll('table')].find((table) => table.scrollWidth > table.clientWidth + 100),
  );

  const brightnessAtRight = async () => {
    const png = (await wide.screenshot()).toString('base64');
    return page.evaluate(async (png) => {
      const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${png}`)).blob());
      const context = new OffscreenCanvas(1, image.height).getContext('2d');
      context.drawImage(image, 4 - image.width, 0);
      const { data } = context.getImageData(0, 0, 1, image.height);
      return data.filter((_, at) => at % 4 === 0).sort()[image.height >> 1];
    }, png);
  };
  const whileHiding = await brightnessAtRight();
  await wide.evaluate((table) => table.scrollTo(table.scrollWidth, 0));
  expect(await brightnessAtRight()).toBeGreaterThan(whileHiding + 40);
});
