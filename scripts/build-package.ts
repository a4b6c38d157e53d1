/** Adds to dist/ what only the package needs. It runs after build.ts. */
import { chmod, readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { build, normalizePath, type Plugin } from 'vite';

/** Reads the compiler's source maps, so that those of the bundles lead to the TypeScript too. */
const compilerMaps: Plugin = {
  name: 'compiler-maps',
  async load(path) {
    if (!path.startsWith(normalizePath(resolve('dist')))) return undefined;
    return { code: await readFile(path, 'utf8'), map: await readFile(`${path}.map`, 'utf8') };
  },
};

// A page with no bundler cannot resolve the names of dependencies, and an import map would not reach its Workers.
// So dist/standalone has each entry with its dependencies inside.
await build({
  configFile: false,
  logLevel: 'warn',
  publicDir: false,
  plugins: [compilerMaps],
  build: {
    outDir: 'dist/standalone',
    target: 'es2022',
    sourcemap: true,
    license: { fileName: 'LICENSES.md' },
    modulePreload: false,
    rolldownOptions: {
      input: {
        index: 'dist/index.js',
        view: 'dist/view/index.js',
        invert: 'dist/extras/invert/index.js',
        learn: 'dist/extras/learn/index.js',
        timbre: 'dist/extras/timbre/index.js',
      },
      // An entry has the extractor beside the analyzer, so what the analyzer loads late is there already.
      checks: { ineffectiveDynamicImport: false },
      preserveEntrySignatures: 'strict',
      // It knows only the contexts that it made itself, so a private copy would be of no use.
      external: ['standardized-audio-context'],
      output: { entryFileNames: '[name].js', chunkFileNames: 'shared-[hash].js' },
    },
  },
});

await chmod('dist/cli/main.js', 0o755);
