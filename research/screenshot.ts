import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { chromiumOptions } from '../test/support/chromium.js';
import { startServer } from '../test/support/server.js';
import { userPath, wholeNumber } from './arguments.js';

// Retakes the README's picture of the demo: npm run research -- screenshot [width] [file]
const [widthText = '1440', file] = process.argv.slice(2);
const width = wholeNumber('WIDTH', widthText);
const path = file ? userPath(file) : join(import.meta.dirname, '../docs/images/demo.png');

const server = await startServer();
const browser = await chromium.launch(chromiumOptions());
try {
  const page = await browser.newPage({ viewport: { width, height: 900 } });
  await page.goto(`${server.origin}/demo/`);
  await page.getByRole('button', { name: 'Built-in sound' }).click();
  await page.getByText('Live', { exact: true }).waitFor();
  // The views are full after six seconds, and the tune then holds a long note.
  await page.waitForFunction('analyzer.stats.delivered * analyzer.info.hopDuration > 6.6');
  // The README has its own code, so the picture ends above the page's.
  const { y, height } = (await page.locator('.workbench').boundingBox())!;
  await page.screenshot({ path, fullPage: true, clip: { x: 0, y: 0, width, height: y + height + 15 } });
} finally {
  await browser.close();
  await server.close();
}
