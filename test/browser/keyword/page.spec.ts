import { expect, test } from '@playwright/test';

test('the wake-word page hears a synthesised "Alexa", and not the pauses around it', async ({ page }) => {
  const errors: Error[] = [];
  page.on('pageerror', (error) => errors.push(error));
  await page.goto('/demo/keyword/');
  await expect(page.getByText('non-commercial use only')).toBeVisible();

  await page.getByRole('button', { name: 'Built-in sound' }).click();
  await expect(page.locator('#detections')).not.toHaveText('0', { timeout: 90_000 });
  // The sound loops, so the score must fall again.
  await expect(page.locator('#score')).toHaveText('0.00');
  await expect(page.locator('#transport')).toHaveText('shared-memory');

  await page.getByRole('button', { name: 'Stop' }).click();
  await expect(page.locator('#verdict')).toHaveText('Choose a source');
  await expect(page.locator('#error')).toBeHidden();
  expect(errors).toEqual([]);
});

test('the wake-word page says when a model does not load, and tries again', async ({ page, context }) => {
  const isModel = (url: URL) => url.pathname.endsWith('.onnx') && !url.search;
  await context.route(isModel, (route) => route.fulfill({ status: 404 }));
  await page.goto('/demo/keyword/');
  await page.getByRole('button', { name: 'Built-in sound' }).click();
  await expect(page.locator('#error')).toContainText('did not load (404)');

  await context.unroute(isModel);
  await page.getByRole('button', { name: 'Built-in sound' }).click();
  await expect(page.locator('#transport')).toHaveText('shared-memory');
  await expect(page.locator('#error')).toBeHidden();
});
