import { createRequire } from 'node:module';
import { expect, test } from '@playwright/test';
import { DEMO_PAGES } from './demo-helpers.js';

const AXE = createRequire(import.meta.url).resolve('axe-core/axe.min.js');

/** Runs in the page. */
async function findFaults() {
  const { violations } = await axe.run({ resultTypes: ['violations'] });
  const faults = violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`));
  if (document.documentElement.scrollWidth > innerWidth) faults.push('The page scrolls sideways.');

  const ruler = new OffscreenCanvas(1, 1).getContext('2d');
  for (const select of [...document.querySelectorAll('select')].filter((select) => select.checkVisibility())) {
    const { fontSize, fontFamily, paddingLeft, paddingRight } = getComputedStyle(select);
    ruler.font = `${fontSize} ${fontFamily}`;
    const room = select.clientWidth - Number.parseFloat(paddingLeft) - Number.parseFloat(paddingRight);
    const clipped = [...select.options].filter(({ text }) => ruler.measureText(text).width > room + 1);
    faults.push(...clipped.map(({ text }) => `A select clips “${text}”.`));
  }
  return faults;
}

for (const path of DEMO_PAGES) {
  test(`axe finds nothing on /${path}, and nothing is clipped, at 390 or 1440 pixels`, async ({ page }) => {
    await page.goto(`/demo/${path}`, { waitUntil: 'networkidle' });
    await expect(page.getByRole('heading', { level: 1 })).toBeVisible();
    await page.addScriptTag({ path: AXE });
    for (const width of [390, 1440]) {
      await page.setViewportSize({ width, height: 900 });
      expect.soft(await page.evaluate(findFaults), `at ${width} pixels`).toEqual([]);
    }
  });
}
