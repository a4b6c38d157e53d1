import { defineConfig } from '@playwright/test';
import { chromiumOptions } from './test/support/chromium.js';

export default defineConfig({
  testDir: 'test/browser',
  testMatch: '**/*.spec.ts',
  globalSetup: './test/support/server-setup.ts',
  // Audio runs in real time, so the browsers must not have to queue for a core.
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  // The setup names the server before a worker reads this file again.
  use: { baseURL: process.env.MELSTREAM_TEST_ORIGIN, launchOptions: chromiumOptions() },
});
