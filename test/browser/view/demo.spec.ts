import { spawnSync } from 'node:child_process';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { tone } from '../../support/signals.js';
import { floatWav } from '../../support/wav-file.js';
import { countColors, pressWithKeyboard, tabTo } from './demo-helpers.js';

let pageErrors: string[];
test.beforeEach(async ({ page }) => {
  pageErrors = [];
  page.on('pageerror', ({ message }) => pageErrors.push(message));
  await page.goto('/demo/');
});
test.afterEach(() => expect(pageErrors).toEqual([]));

test('it works from the keyboard alone, and its code runs with the same settings', async ({ page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await pressWithKeyboard(page, page.getByRole('button', { name: 'Built-in sound' }));
  await expect(page.locator('#state')).toHaveText('Live');
  await expect
    .poll(() => page.locator('#onset').evaluate((light) => light.getAnimations().length), { intervals: [50] })
    .toBeGreaterThan(0);

  await pressWithKeyboard(page, page.getByRole('button', { name: 'Freeze' }));
  await expect(page.getByRole('img', { name: /frozen/ })).toHaveCount(4);
  const download = page.waitForEvent('download');
  await pressWithKeyboard(page, page.getByRole('button', { name: 'Save PCEN as PNG' }));
  expect((await readFile(await (await download).path())).toString('latin1', 1, 4)).toBe('PNG');

  await tabTo(page, page.getByRole('combobox', { name: 'FFT size' }));
  await page.keyboard.type('512');
  await tabTo(page, page.getByRole('slider', { name: 'Mel bands' }));
  await page.keyboard.press('ArrowLeft');
  await expect.poll(() => page.evaluate('analyzer.info.features.logMel.width')).toBe(127);

  await page.getByRole('combobox', { name: 'Frequency axis' }).selectOption('log');
  await page.getByRole('combobox', { name: 'Axis labels' }).selectOption('notes');
  await page.getByRole('combobox', { name: 'Colour map' }).selectOption('grey');
  await expect(page.locator('#code')).toContainText("axis: 'log', ticks: 'notes', colorMap: 'grey'");

  await pressWithKeyboard(page, page.getByRole('button', { name: 'Copy' }));
  await expect(page.locator('#copy')).toHaveText('Copied');
  const [copied, shown] = await page.evaluate(async () => {
    const code = (await navigator.clipboard.readText())
      .replace("'melstream'", `'${origin}/dist/standalone/index.js'`)
      .replace("'melstream/view'", `'${origin}/dist/standalone/view.js'`);
    const url = URL.createObjectURL(new Blob([code, 'export default analyzer;'], { type: 'text/javascript' }));
    return [(await import(url)).default, analyzer].map(({ info: { features, latency } }) => ({ features, latency }));
  });
  expect(copied).toEqual(shown);
});

test('every preset takes the controls at both of their ends, and its code compiles', async ({ page }, info) => {
  await page.getByRole('button', { name: 'Built-in sound' }).click();
  await expect(page.locator('#state')).toHaveText('Live');
  const { failures, tried, codes } = await page.evaluate(async () => {
    const { createExtractor } = await import('/dist/standalone/index.js');
    const failures = [];
    const codes = [];
    let tried = 0;
    const features = Object.keys(analyzer.info.features);
    const form = document.querySelector('#settings');
    analyzer.configure = (config) => {
      tried++;
      createExtractor({ inputRate: config.sampleRate, features, config });
    };
    const set = (control, value) => {
      control.value = value;
      control.dispatchEvent(new Event('change', { bubbles: true }));
      codes.push(document.querySelector('#code').textContent);
    };
    for (const { value } of form.preset.options) {
      set(form.preset, value);
      for (const name of ['stft.fftSize', 'stft.window', 'mel.bands', 'pcen.timeConstant']) {
        const { options, min, max } = form[name];
        for (const end of options ? [options[options.length - 1].value, options[1].value] : [max, min]) {
          set(form[name], end);
          await new Promise((resolve) => setTimeout(resolve));
          const error = document.querySelector('#error');
          if (!error.hidden) failures.push(`${value}, ${name} ${end}: ${error.textContent}`);
        }
      }
    }
    return { failures, tried, codes };
  });
  expect({ failures, tried }).toEqual({ failures: [], tried: 8 * 9 });

  for (const [index, code] of codes.entries()) await writeFile(info.outputPath(`copied-${index}.ts`), code);
  // The project's settings are strict, and lead the package's names to its source.
  const project = { extends: join(import.meta.dirname, '../../../tsconfig.json'), include: ['.'] };
  await writeFile(info.outputPath('tsconfig.json'), JSON.stringify(project));
  const tsc = spawnSync('npx', ['--no', '--', 'tsc', '--project', info.outputPath()], { encoding: 'utf8' });
  expect([tsc.status, tsc.stdout]).toEqual([0, '']);
});

test('on a phone, a file whose name is markup plays, and the name stays text', async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await expect.poll(() => countColors(page, 'logMel')).toBeGreaterThan(100);
  const name = `<img src="data:," id="injected"><b>${'long'.repeat(30)}.wav`;
  await page
    .locator('input[type=file]')
    .setInputFiles({ name, mimeType: 'audio/wav', buffer: Buffer.from('no audio') });
  await expect(page.getByRole('alert')).toContainText(`“${name}”`);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);

  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    [name, [...floatWav(tone(445, 8000, 8000), 8000)]],
  );
  await page.dispatchEvent('h1', 'drop', { dataTransfer });
  await expect(page.locator('#sources [role=status]')).toHaveText(`Source: ${name}`);
  // 1200 · log2(445 / 440) = 19.6
  await expect(page.locator('#tuner')).toContainText(/A4\s*445\.0 Hz · \+(19|20) cents/);
  await expect(page.locator('#injected')).toHaveCount(0);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);

  await page.getByRole('button', { name: 'Built-in sound' }).click();
  await expect(page.locator('#file')).toBeHidden();
  await page.getByRole('button', { name: 'Stop' }).click();
  await expect(page.locator('#state')).toHaveText('Stopped');
  await expect(page.locator('#pitch')).toHaveText('No pitch');

  // An analyzer that has ended is replaced by the next choice.
  await page.evaluate('analyzer.close()');
  await expect(page.locator('#state')).toHaveText('Closed');
  await page.getByRole('button', { name: 'Built-in sound' }).click();
  await expect(page.locator('#state')).toHaveText('Live');
});
