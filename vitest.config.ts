import { defineConfig } from 'vitest/config';

export default defineConfig({
  // By default one core is left idle, which is half of a small machine.
  test: { include: ['test/unit/**/*.test.ts'], testTimeout: 120_000, maxWorkers: '100%' },
});
