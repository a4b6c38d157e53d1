import { expect, test } from '@playwright/test';
import { toneSequence } from '../../support/programmes.js';
import { wavFile } from '../../support/wav-file.js';

test("the music page's meter reads both channels of a file", async ({ page }) => {
  const text = (name) => page.locator(`#loudness [data-text=${name}]`);
  await page.goto('/demo/music/');
  await expect(text('integrated')).toHaveText(/^−\d\d\.\d$/);

  const opposed = Float32Array.from([...toneSequence(48000, [[1, -23]])].flatMap((value) => [value, -value]));
  const buffer = wavFile(new Uint8Array(opposed.buffer), { rate: 48000, channels: 2 });
  await page.locator('input[type=file]').setInputFiles({ name: 'opposed.wav', mimeType: 'audio/wav', buffer });
  await expect(text('correlation')).toHaveText('−1.00');
  await expect(text('peak')).toHaveText('−23.0');
  await expect(text('integrated')).toHaveText('−23.0');

  await page.getByRole('button', { name: 'Built-in sound' }).click();
  await expect(text('correlation')).toHaveText('1.00');
  await page.getByRole('button', { name: 'Reset' }).click();
  await expect(text('settling')).toHaveText('(settling)');
  await expect(page.getByRole('alert')).toBeHidden();
});
