/** Adds to dist/ what only the package needs. It runs after build.ts. */
import { chmod } from 'node:fs/promises';
import { build } from 'vite';

// A page with no bundler cannot resolve the names of dependencies, and an import map would not reach its Workers.
// So dist/standalone has each entry with its dependencies inside.
await build({
  configFile: false,
  logLevel: 'warn',
  publicDir: false,
  build: {
    outDir: 'dist/standalone',
    target: 'es2022',
    license: { fileName: 'LICENSES.md' },
    modulePreload: false,
    rolldownOptions: {
      input: {
        index: 'dist/index.js',
        view: 'dist/view/index.js',
        invert: 'dist/invert/index.js',
        learn: 'dist/learn/index.js',
      },
      preserveEntrySignatures: 'strict',
      // It knows only the contexts that it made itself, so a private copy would be of no use.
      external: ['standardized-audio-context'],
      output: { entryFileNames: '[name].js', chunkFileNames: 'shared-[hash].js' },
    },
  },
});

await chmod('dist/cli/main.js', 0o755);
