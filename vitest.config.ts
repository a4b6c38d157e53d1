import { defineConfig } from 'vitest/config';

export default defineConfig({
  // The demo imports the library by its name.
  resolve: { tsconfigPaths: true },
  // By default one core is left idle, which is half of a small machine.
  test: { include: ['test/unit/**/*.test.ts'], testTimeout: 120_000, maxWorkers: '100%' },
});
