import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect, test } from '@playwright/test';
import { inApp, loadVite } from './app.js';

const BUDGET_BYTES = 35_000;

/** The chunks that Vite makes a page load for an app with createAnalyzer and this preset. */
async function loadedChunks(preset: string) {
  const input = inApp(`size-${preset}.js`);
  writeFileSync(
    input,
    `import { createAnalyzer, presets } from 'melstream';
     createAnalyzer({ source: 'microphone', features: ['logMel'], config: presets.${preset}() }).then(console.log);`,
  );
  const build = { write: false, rolldownOptions: { input } };
  const { output } = await (await loadVite()).build({ root: inApp(), logLevel: 'warn', build });
  // Only standardized-audio-context may come later, on demand.
  const onDemand = ({ isDynamicEntry, facadeModuleId }) => isDynamicEntry && /standardized-audio/.test(facadeModuleId);
  return output.filter((chunk) => !onDemand(chunk));
}

test('createAnalyzer and any one preset add at most 35 kB gzipped', async () => {
  const { presets } = await import(pathToFileURL(inApp('node_modules/melstream/dist/index.js')).href);
  const sizes = {};
  for (const preset of Object.keys(presets)) {
    const chunks = await loadedChunks(preset);
    const packages = chunks.flatMap(({ moduleIds }) =>
      moduleIds.flatMap((id) => /.*node_modules\/([^/]+)/.exec(id)?.[1] ?? []),
    );
    expect([...new Set(packages)].sort()).toEqual(['comlink', 'melstream']);
    sizes[preset] = chunks.reduce((sum, { code }) => sum + gzipSync(code).length, 0);
  }
  console.log('Bytes gzipped:', JSON.stringify(sizes));
  expect(Math.max(...Object.values(sizes))).toBeLessThanOrEqual(BUDGET_BYTES);
});
