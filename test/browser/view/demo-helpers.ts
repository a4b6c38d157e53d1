import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator, Page } from '@playwright/test';

/** The path of each page under the demo's root: every folder that has an index.html. */
export const DEMO_PAGES = readdirSync(join(import.meta.dirname, '../../../demo'), { recursive: true })
  .filter((file) => file.endsWith('index.html'))
  .map((file) => file.replaceAll('\\', '/').replace('index.html', ''))
  .sort();

export async function tabTo(page: Page, control: Locator) {
  for (let presses = 0; presses < 40; presses++) {
    await page.keyboard.press('Tab');
    if (await control.evaluate((element) => element.matches(':focus-visible'))) return;
  }
  throw new Error(`Tab does not reach ${control}.`);
}

export async function pressWithKeyboard(page: Page, button: Locator) {
  await tabTo(page, button);
  await page.keyboard.press('Enter');
}

/** The colours in the newer half of a feature's plot, clear of its labels and its colour bar. */
export function countColors(page: Page, feature: string) {
  return page.locator(`#${feature} canvas`).evaluate((canvas: HTMLCanvasElement) => {
    const { width, height } = canvas;
    const { data } = canvas.getContext('2d')!.getImageData(width / 2, 30, width / 2 - 60, height - 60);
    return new Set(new Uint32Array(data.buffer)).size;
  });
}
