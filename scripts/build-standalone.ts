import { build, type Rolldown } from 'vite';
import { MEDIABUNNY_NOTICE, withoutCopyWarning } from './build-mediabunny.js';
import { standaloneEntries } from './entries.js';

const noticeFor = ({ moduleIds }: Rolldown.RenderedChunk): string =>
  moduleIds.some((id) => id.includes('/node_modules/mediabunny/')) ? MEDIABUNNY_NOTICE : '';

/**
 * A page with no bundler cannot resolve the names of dependencies, and an import map would not reach its Workers.
 * So dist/standalone has each entry with its dependencies inside.
 */
export async function buildStandalone(): Promise<void> {
  await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    plugins: [withoutCopyWarning],
    build: {
      outDir: 'dist/standalone',
      target: 'es2022',
      license: { fileName: 'LICENSES.md' },
      modulePreload: false,
      reportCompressedSize: false,
      rolldownOptions: {
        input: Object.fromEntries(standaloneEntries.map(({ name, source }) => [name, source])),
        // The main entry has the extractor beside the analyzer, so what the analyzer loads late is there already.
        checks: { ineffectiveDynamicImport: false },
        preserveEntrySignatures: 'strict',
        // It knows only the contexts that it made itself, so a private copy would be of no use.
        external: ['standardized-audio-context'],
        output: { entryFileNames: '[name].js', chunkFileNames: 'shared-[hash].js', postBanner: noticeFor },
      },
    },
  });
}
