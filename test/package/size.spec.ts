import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect, type Page, test } from '@playwright/test';
import { inApp, loadVite } from './app.js';

const PAGE_BYTES = 45_000;
/** What a preset may add: its own code, and any family that its config calls for. */
const PRESET_BYTES = 5000;
const ORIGIN = 'http://localhost';

/** The arguments of the presets that need some. */
const ARGUMENTS = { huggingFace: { feature_extractor_type: 'WhisperFeatureExtractor' } };

/**
 * Builds a microphone page with Vite. Returns the chunks that Chromium has fetched by the first window, and those that
 * it fetches when the page then runs the code in `afterwards`.
 */
async function fetchedChunks(page: Page, name: string, feature: string, config = '{}', afterwards = '') {
  const input = inApp(`size-${name}.js`);
  writeFileSync(
    input,
    `import { createAnalyzer, presets } from 'melstream';
     const starting = createAnalyzer({ source: 'microphone', features: ['${feature}'], config: ${config} });
     globalThis.firstWindow = starting.then((analyzer) => analyzer.windows({ feature: '${feature}', frames: 4 }).next());
     globalThis.goOn = () => starting.then(async (analyzer) => { ${afterwards} });`,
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
  await page.evaluate(`import('/${entry}').then(() => firstWindow).then(({ done }) => done)`);
  const atStart = [...fetched];
  await page.evaluate('goOn()');
  return { atStart, later: [...fetched].slice(atStart.length) };
}

const modulesIn = (chunks) => chunks.flatMap(({ moduleIds }) => moduleIds);

/** The families with code in these chunks, for the page or for the worklet. Every page has all options. */
function familiesIn(chunks) {
  const pattern = /\/features\/(?:generated\/(.+)-script\.js|(?!generated)([^/]+)\/)/;
  const names = modulesIn(chunks)
    .filter((id) => !/\/(options|limits)\.js$/.test(id))
    .flatMap((id) => pattern.exec(id)?.slice(1).filter(Boolean) ?? []);
  return [...new Set(names)].sort();
}

const gzippedBytes = (chunks) => chunks.reduce((sum, { code }) => sum + gzipSync(code).length, 0);

test('a log-mel page downloads at most 45 kB gzipped, and any one preset adds at most 5', async ({ page }) => {
  const pageBytes = gzippedBytes((await fetchedChunks(page, 'plain', 'logMel')).atStart);
  const { presets } = await import(pathToFileURL(inApp('node_modules/melstream/dist/index.js')).href);
  const sizes = {};
  for (const preset of Object.keys(presets)) {
    const config = `presets.${preset}(${JSON.stringify(ARGUMENTS[preset]) ?? ''})`;
    const { atStart: chunks } = await fetchedChunks(page, preset, 'logMel', config);
    expect(modulesIn(chunks).filter((id) => /node_modules\/(?!melstream)/.test(id))).toEqual([]);
    expect(familiesIn(chunks)).toContain('mel');
    for (const family of ['pitch', 'onset', 'chroma']) expect(familiesIn(chunks), preset).not.toContain(family);
    sizes[preset] = gzippedBytes(chunks);
  }
  console.log('Bytes gzipped:', JSON.stringify({ 'no preset': pageBytes, ...sizes }));
  expect(pageBytes).toBeLessThanOrEqual(PAGE_BYTES);
  expect(Math.max(...Object.values(sizes)) - pageBytes).toBeLessThanOrEqual(PRESET_BYTES);
});

test('a tuner downloads pitch, and no mel', async ({ page }) => {
  const families = familiesIn((await fetchedChunks(page, 'tuner', 'pitch')).atStart);
  expect(families).toContain('pitch');
  expect(families).not.toContain('mel');
});

test('another FFT size or preset needs no download', async ({ page }) => {
  const changes = `
    await analyzer.configure({ stft: { fftSize: 480 } });
    await analyzer.configure(presets.kaldi());
    await analyzer.configure(presets.librosa());`;
  const { later } = await fetchedChunks(page, 'changes', 'logMel', 'presets.whisper()', changes);
  expect(modulesIn(later)).toEqual([]);
});
