import { defineConfig } from '@playwright/test';
import shared from '../../playwright.config.js';
import { chromiumOptions } from '../support/chromium.js';

export default defineConfig({
  ...shared,
  testDir: '.',
  outputDir: '../../test-results/package',
  globalSetup: './setup.ts',
  fullyParallel: true,
  timeout: 300_000,
  use: { launchOptions: chromiumOptions('--autoplay-policy=no-user-gesture-required') },
});
