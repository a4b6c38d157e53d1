import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { defineConfig } from 'vite';
import { manual } from './manual/vite-plugin.js';
import { addSlash } from './scripts/add-slash.js';
import { commonHead } from './scripts/common-head.js';
import { entries } from './scripts/entries.js';

/** What a page must be served with to get a SharedArrayBuffer. */
export const ISOLATION_HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

const inProject = (...parts: string[]): string => join(import.meta.dirname, ...parts);

const pages = readdirSync(inProject('demo'), { recursive: true, encoding: 'utf8' }).filter(
  (file) => basename(file) === 'index.html',
);

export default defineConfig({
  root: inProject('demo'),
  base: './',
  appType: 'mpa',
  cacheDir: inProject('node_modules/.vite/demo'),
  plugins: [addSlash(['manual', ...pages.map(dirname)]), commonHead(), manual()],
  resolve: {
    // The public entries, taken from source so that an edit shows at once. tsconfig.json has the same list.
    alias: [
      ...entries.map(({ specifier, source }) => ({
        find: new RegExp(`^${specifier}$`),
        replacement: inProject(source),
      })),
      { find: /^melstream\/worklet\.js/, replacement: inProject('dist/worklet.js') },
    ],
  },
  // A dependency that Vite discovers late reloads the page, in the middle of whatever it was doing.
  optimizeDeps: {
    noDiscovery: true,
    include: [
      'comlink',
      'd3-scale-chromatic',
      'mediabunny',
      'ml-matrix',
      'react',
      'react-dom/client',
      'standardized-audio-context',
    ],
  },
  worker: { format: 'es' },
  server: { headers: ISOLATION_HEADERS },
  preview: { headers: ISOLATION_HEADERS },
  build: {
    outDir: inProject('site'),
    emptyOutDir: true,
    target: 'es2022',
    rolldownOptions: { input: pages.map((page) => inProject('demo', page)) },
  },
});
