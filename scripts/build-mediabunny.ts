/**
 * Builds what the source uses of mediabunny into dist/vendor. As a dependency it would take 12 MB, and put two
 * `@types` packages where an app's TypeScript 5 loads them unasked, and they clash with the compiler's own DOM types.
 */
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { build, normalizePath, type Plugin } from 'vite';

const PACKAGE = 'node_modules/mediabunny';
const FOLDER = 'dist/vendor';
const FILE = 'mediabunny.js';

/** The compiler writes each import on one line. */
const NAMED_IMPORT = /^import \{(.*)\} from 'mediabunny';$/gm;
const ANY_IMPORT = /\b(?:from|import) ?\(?'mediabunny'/;

const { version } = JSON.parse(readFileSync(`${PACKAGE}/package.json`, 'utf8'));

/** It goes at the top of every file that has some of mediabunny inside. */
export const MEDIABUNNY_NOTICE = `/*!
 * Contains unmodified parts of Mediabunny ${version}, copyright Vanilagy and contributors, under the Mozilla Public
 * License, v. 2.0: https://mozilla.org/MPL/2.0/. Its source is at https://github.com/Vanilagy/mediabunny.
 */`;

/**
 * Leaves out the code of mediabunny's index, which warns when a page has two copies. An app may well have its own,
 * and no object passes between that and ours.
 */
export const withoutCopyWarning: Plugin = {
  name: 'without-copy-warning',
  enforce: 'pre',
  resolveId: {
    filter: { id: /^mediabunny$/ },
    async handler(id, importer) {
      const resolved = await this.resolve(id, importer);
      return resolved && { ...resolved, moduleSideEffects: false };
    },
  },
};

/** Points a compiled module at our copy, and returns the names that it takes. No code moves, so its map stays true. */
function redirectImports(path: string): string[] {
  const code = readFileSync(path, 'utf8');
  if (!ANY_IMPORT.test(code)) return [];
  const copy = normalizePath(relative(dirname(path), join(FOLDER, FILE)));
  const redirected = code.replace(NAMED_IMPORT, `import {$1} from './${copy}';`);
  if (ANY_IMPORT.test(redirected)) {
    throw new Error(`${path} must import mediabunny as \`import { … } from\`, so that the build sees what is used.`);
  }
  writeFileSync(path, redirected);
  const specifiers = [...code.matchAll(NAMED_IMPORT)].flatMap(([, list]) => list!.split(','));
  return specifiers.map((specifier) => specifier.trim().split(' ')[0]!).filter(Boolean);
}

/** Runs after the compiler. The one file serves Node and browsers, and an app's bundler keeps what the app uses. */
export async function buildMediabunny(): Promise<void> {
  const modules = readdirSync('dist', { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.js'));
  const names = new Set(modules.flatMap((file) => redirectImports(join('dist', file))));
  const input = 'used-of-mediabunny';
  const entry: Plugin = {
    name: 'entry',
    resolveId: { filter: { id: new RegExp(`^${input}$`) }, handler: () => input },
    load: { filter: { id: new RegExp(`^${input}$`) }, handler: () => `export { ${[...names]} } from 'mediabunny';` },
  };
  await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    plugins: [entry, withoutCopyWarning],
    build: {
      outDir: FOLDER,
      target: 'es2022',
      minify: false,
      modulePreload: false,
      rolldownOptions: {
        input,
        preserveEntrySignatures: 'strict',
        output: { entryFileNames: FILE, postBanner: MEDIABUNNY_NOTICE, comments: { legal: true, jsdoc: false } },
      },
    },
  });
  copyFileSync(`${PACKAGE}/LICENSE`, `${FOLDER}/mediabunny.LICENSE`);
}
