// What a user's editor and compiler make of the package.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { expect, test } from '@playwright/test';
import { CHECKOUT, inApp, run } from './app.js';
import { readPage } from './manual.js';
import { readPublicApi } from './public-api.js';

const TRANSFORMERS = '@huggingface/transformers@4.3.2';

const MAIN_CALLS = `
  createAnalyzer openReader analyze createExtractor modelInput presets.librosa presets.whisper
  createSpectrogram createBars useAnalyzer useFeature melToAudio fitMixtures fitDmel fitWords createClassifier`;

/** The app's compiler, which is the oldest that the manual promises. */
const oldestTypeScript = () => createRequire(inApp('package.json'))('typescript');

test.describe.configure({ mode: 'default' });

let api: ReturnType<typeof readPublicApi>;
test.beforeAll(() => {
  api = readPublicApi(oldestTypeScript(), inApp('node_modules/melstream'));
});

test('every export, option and field has a doc comment', () => {
  expect(api.memberCount).toBeGreaterThan(500);
  expect(api.withoutComment()).toEqual([]);
});

test('the main calls have an example', () => {
  const withExample = api.exports.filter(({ hasExample }) => hasExample).map(({ name }) => name);
  expect(withExample).toEqual(expect.arrayContaining(MAIN_CALLS.trim().split(/\s+/)));
});

test('the type of every argument and result can be imported', () => {
  expect(api.notImportable()).toEqual([]);
});

test('the index names every export, under its entry', () => {
  const sections = readPage('api.md').split(/^## /m);
  const isListed = ({ entry, name }) =>
    sections.find((text) => text.startsWith(`\`${entry}\`\n`))?.includes(`\`${name.replace('presets.', '')}\``);
  expect(api.exports.filter((each) => !isListed(each)).map(({ entry, name }) => `${entry}: ${name}`)).toEqual([]);
});

/** Writes each `ts` block of each page to a file, in a folder for the page. */
function writeExamples(folder: string): void {
  const pages = ['.', 'docs', 'test/package'].flatMap((place) =>
    readdirSync(join(CHECKOUT, place)).map((name) => join(place, name)),
  );
  for (const page of pages.filter((name) => name.endsWith('.md'))) {
    const text = readFileSync(join(CHECKOUT, page), 'utf8');
    const pageFolder = join(folder, basename(page));
    mkdirSync(pageFolder, { recursive: true });
    for (const { 1: code, index } of text.matchAll(/^ *```(?:ts|typescript)\n(.*?)^ *```/gms)) {
      // Blank lines put each error at its line in the page.
      const line = text.slice(0, index).split('\n').length;
      writeFileSync(join(pageFolder, `${line}.ts`), '\n'.repeat(line) + code);
      // A block that starts with its file's name can be imported by the others.
      const name = /^\/\/ (\S+\.ts)\n/.exec(code)?.[1];
      if (name) writeFileSync(join(pageFolder, name), code);
    }
  }
}

/** Unpacks transformers.js for its types, without the hundreds of megabytes that it depends on. */
async function unpackTransformers(folder: string): Promise<void> {
  const target = join(folder, 'node_modules/@huggingface/transformers');
  mkdirSync(target, { recursive: true });
  const tarball = await run(folder, 'npm', 'pack', '--prefer-offline', '--silent', TRANSFORMERS);
  await run(target, 'tar', '-xzf', join(folder, tarball.trim()), '--strip-components=1');
}

const STRICT = {
  strict: true,
  noEmit: true,
  target: 'es2022',
  module: 'esnext',
  moduleResolution: 'bundler',
  moduleDetection: 'force',
};

test('the examples in the docs, and those of the first release, compile with the newest and the oldest TypeScript', async () => {
  const folder = inApp('examples');
  writeExamples(folder);
  await unpackTransformers(folder);
  const compilerOptions = {
    ...STRICT,
    skipLibCheck: true,
    types: ['node', 'vite/client'],
    typeRoots: [join(CHECKOUT, 'node_modules/@types'), inApp('node_modules')],
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  await run(CHECKOUT, 'npx', '--no', '--', 'tsc', '--project', folder);
  await run(inApp(), 'npx', '--no', '--', 'tsc', '--project', folder);
});

test('the oldest TypeScript finds no fault in the declarations themselves', async () => {
  expect(readPage('deployment.md')).toContain(`TypeScript ${oldestTypeScript().versionMajorMinor} or later`);
  const folder = inApp('declarations');
  mkdirSync(folder);
  const entries = [...new Set(api.exports.map(({ entry }) => entry))];
  writeFileSync(join(folder, 'all.ts'), entries.map((entry) => `import '${entry}';`).join('\n'));
  writeFileSync(
    join(folder, 'tsconfig.json'),
    JSON.stringify({ compilerOptions: { ...STRICT, types: [], skipDefaultLibCheck: true } }),
  );
  await run(inApp(), 'npx', '--no', '--', 'tsc', '--project', folder);
});
