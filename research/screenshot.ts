import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { chromiumOptions } from '../test/support/chromium.js';
import { startServer } from '../test/support/server.js';

// Retakes the README's picture of the demo: npm run research -- screenshot [width] [file]
const [width = '1440', path = join(import.meta.dirname, '../docs/images/demo.png')] = process.argv.slice(2);

const server = await startServer();
const browser = await chromium.launch(chromiumOptions());
try {
  const page = await browser.newPage({ viewport: { width: Number(width), height: 900 } });
  await page.goto(`${server.origin}/demo/`);
  await page.getByRole('button', { name: 'Built-in sound' }).click();
  await page.getByText('Live', { exact: true }).waitFor();
  // The views are full after six seconds, and the tune then holds a long note.
  await page.waitForFunction('analyzer.stats.delivered * analyzer.info.hopDuration > 6.6');
  // The README has its own code, so the picture ends above the page's.
  const { y, height } = (await page.locator('.workbench').boundingBox())!;
  await page.screenshot({ path, fullPage: true, clip: { x: 0, y: 0, width: Number(width), height: y + height + 15 } });
} finally {
  await browser.close();
  await server.close();
}
