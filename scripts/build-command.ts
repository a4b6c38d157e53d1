/**
 * Joins the command's compiled modules into a few files. Each of its threads would otherwise find, read and link some
 * two hundred, which takes longer than a short recording does.
 */
import { chmodSync, renameSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'vite';

const FOLDER = 'dist/cli';
const DRAFT = 'dist/cli-joined';

/** Runs after the compiler and `buildMediabunny`. Packages, and our copy of mediabunny, stay outside. */
export async function buildCommand(): Promise<void> {
  await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    build: {
      ssr: true,
      outDir: DRAFT,
      target: 'es2022',
      minify: false,
      rolldownOptions: {
        input: { main: `${FOLDER}/main.js`, worker: `${FOLDER}/extract/worker.js` },
        external: (id) => id.endsWith('vendor/mediabunny.js'),
        output: {
          chunkFileNames: '[name].js',
          comments: { legal: true, jsdoc: false },
          paths: { [resolve('dist/vendor/mediabunny.js')]: '../vendor/mediabunny.js' },
        },
      },
    },
  });
  rmSync(FOLDER, { recursive: true });
  renameSync(DRAFT, FOLDER);
  chmodSync(`${FOLDER}/main.js`, 0o755);
}
