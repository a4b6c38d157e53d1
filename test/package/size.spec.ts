import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect, type Page, test } from '@playwright/test';
import { inApp, loadVite } from './app.js';

const BUDGET_BYTES = 35_000;
const ORIGIN = 'http://localhost';

/** The arguments of the presets that need some. */
const ARGUMENTS = { huggingFace: { feature_extractor_type: 'WhisperFeatureExtractor' } };

/** Builds a microphone page with Vite, and returns the chunks that Chromium fetched before the first frame. */
async function fetchedChunks(page: Page, name: string, options: string) {
  const input = inApp(`size-${name}.js`);
  writeFileSync(
    input,
    `import { createAnalyzer, presets } from 'melstream';
     globalThis.firstFrame = createAnalyzer({ source: 'microphone', ${options} }).then(
       (analyzer) => new Promise((resolve) => analyzer.subscribe(resolve)),
     );`,
  );
  const build = { write: false, rolldownOptions: { input } };
  const { output } = await (await loadVite()).build({ root: inApp(), logLevel: 'warn', build });

  const fetched = new Set();
  await page.unrouteAll();
  await page.route(`${ORIGIN}/**`, (route) => {
    const chunk = output.find(({ fileName }) => route.request().url() === `${ORIGIN}/${fileName}`);
    if (!chunk) return route.fulfill({ contentType: 'text/html', body: '<!doctype html>' });
    fetched.add(chunk);
    return route.fulfill({ contentType: 'text/javascript', body: chunk.code });
  });
  await page.goto(ORIGIN);
  const entry = output.find(({ isEntry }) => isEntry).fileName;
  await page.evaluate(`import('/${entry}').then(() => firstFrame).then(({ index }) => index)`);
  return [...fetched];
}

const modulesIn = (chunks) => chunks.flatMap(({ moduleIds }) => moduleIds);

/** The families with code in these chunks, for the page or for the worklet. */
function familiesIn(chunks) {
  const pattern = /\/features\/(?:generated\/(.+)-script\.js|(?!generated)([^/]+)\/)/;
  const names = modulesIn(chunks).flatMap((id) => pattern.exec(id)?.slice(1).filter(Boolean) ?? []);
  return [...new Set(names)].sort();
}

test('a page with log-mel and any one preset downloads at most 35 kB gzipped', async ({ page }) => {
  const { presets } = await import(pathToFileURL(inApp('node_modules/melstream/dist/index.js')).href);
  const sizes = {};
  for (const preset of Object.keys(presets)) {
    const config = `presets.${preset}(${JSON.stringify(ARGUMENTS[preset]) ?? ''})`;
    const chunks = await fetchedChunks(page, preset, `features: ['logMel'], config: ${config}`);
    expect(modulesIn(chunks).filter((id) => /node_modules\/(?!melstream)/.test(id))).toEqual([]);
    expect(familiesIn(chunks)).toContain('mel');
    for (const family of ['pitch', 'onset', 'chroma']) expect(familiesIn(chunks), preset).not.toContain(family);
    sizes[preset] = chunks.reduce((sum, { code }) => sum + gzipSync(code).length, 0);
  }
  console.log('Bytes gzipped:', JSON.stringify(sizes));
  expect(Math.max(...Object.values(sizes))).toBeLessThanOrEqual(BUDGET_BYTES);
});

test('a tuner downloads pitch, and no mel', async ({ page }) => {
  const families = familiesIn(await fetchedChunks(page, 'tuner', "features: ['pitch']"));
  expect(families).toContain('pitch');
  expect(families).not.toContain('mel');
});
