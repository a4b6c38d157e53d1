import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { CHECKOUT, inApp, inScratch, run } from './app.js';

/** The public API's values. A name may be added here, and never taken away. */
const EXPORTS = {
  melstream:
    'MelstreamError analyze chordName createAnalyzer createExtractor createTrigger keyName loadConfig modelInput noteName notes openReader presets readKaldiStatistics toWav utterances',
  'melstream/view': 'createBars createSpectrogram createWaveform transferCanvas',
  'melstream/file': 'analyzeFile',
  'melstream/invert':
    'arse griffinLim inverseStft melToAudio melToMagnitude mfccToAudio mfccToMel mrse timbreToMagnitude',
  'melstream/timbre':
    'decodeTimbre encodeTimbre fitTimbreDecoder fitTimbreVae loadModel mixTimbres renderTimbre timbreConfig',
  'melstream/learn': 'createClassifier createSpotter dmel fitBasis fitDmel fitMixtures fitWords loadModel',
};

const npx = (...args: string[]) => run(inApp(), 'npx', '--no', '--', ...args);
const inPackage = (...parts: string[]) => inApp('node_modules/melstream', ...parts);

/** What `npm pack` said of the tarball. */
const packed = () => JSON.parse(readFileSync(inScratch('packed.json'), 'utf8'));

test('publint finds nothing', async () => {
  await npx('publint', 'run', '--strict', inScratch('melstream.tgz'));
});

test('arethetypeswrong finds nothing', async () => {
  // The package is ES modules only, and the worklet is a file to host, with no types.
  const flags = ['--ignore-rules', 'cjs-resolves-to-esm', '--exclude-entrypoints', 'worklet.js'];
  await npx('attw', inScratch('melstream.tgz'), '--no-definitely-typed', ...flags);
});

test('the tarball holds built code and nothing else', () => {
  const notices = [
    'LICENSE',
    'dist/standalone/LICENSES.md',
    'dist/vendor/mediabunny.LICENSE',
    'src/features/speech/CREDITS.md',
  ];
  const others = packed()
    .files.map(({ path }) => path)
    .filter((path) => !/^dist\/.*\.(js|js\.map|d\.ts)$/.test(path));
  expect(others.sort()).toEqual(['README.md', 'package.json', ...notices].sort());
  expect(existsSync(inPackage('dist/worklet.js'))).toBe(true);
});

test('the package is at most 8 MB unpacked', () => {
  console.log('Bytes unpacked:', packed().unpackedSize);
  expect(packed().unpackedSize).toBeLessThanOrEqual(8_000_000);
});

test('the lock file names no registry', () => {
  expect(readFileSync(join(CHECKOUT, 'package-lock.json'), 'utf8')).not.toMatch(/"resolved": "(?!manual")/);
});

test('a server imports every entry, and no browser global is touched', async () => {
  const { exports, ...rest } = JSON.parse(await run(inApp(), 'node', 'server.js', ...Object.keys(EXPORTS)));
  expect(rest).toEqual({ touched: [], shape: [100, 80], kernel: 'simd' });
  for (const [entry, names] of Object.entries(EXPORTS)) expect(exports[entry], entry).toEqual(names.split(' '));
});

test('the standalone entries need no other package, and export the same', async () => {
  const folder = inScratch('standalone');
  cpSync(inApp('node_modules/melstream/dist/standalone'), folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  for (const [entry, names] of Object.entries(EXPORTS)) {
    const script = `console.log(...Object.keys(await import('./${entry.split('/')[1] ?? 'index'}.js')))`;
    expect(await run(folder, 'node', '--input-type=module', '--eval', script)).toBe(`${names}\n`);
  }
});

test('the installed command decodes every format', async () => {
  for (const name of ['tones-16.flac', 'tones.ogg', 'tones.opus', 'tones.mp3', 'tones-opus.webm']) {
    cpSync(join(CHECKOUT, 'test/unit/recordings', name), inScratch('recordings', `${name}.${name.split('.')[1]}`));
  }
  await npx(
    'melstream',
    'extract',
    inScratch('recordings', '*'),
    '--preset',
    'whisper',
    '--out',
    inScratch('features'),
  );
  expect(readdirSync(inScratch('features'))).toHaveLength(5);
});

test('mediabunny is built in, with its notice, and neither it nor its types are installed', async () => {
  for (const name of ['mediabunny', '@types/dom-webcodecs']) {
    expect(existsSync(inApp('node_modules', name)), name).toBe(false);
  }
  const code = readFileSync(inPackage('dist/vendor/mediabunny.js'), 'utf8');
  expect(code).toMatch(/^\/\*!\n \* Contains unmodified parts of Mediabunny .*Mozilla Public/);
  expect(readFileSync(inPackage('dist/vendor/mediabunny.LICENSE'), 'utf8')).toContain('Mozilla Public License');
  expect(code, "a browser's bundler can take it").not.toMatch(/['"]node:/);
  expect(code, "it does not warn of an app's own copy").not.toContain('loaded twice');
});

test('source maps lead to the TypeScript, and hold it', async () => {
  const thrower = "import { analyze } from 'melstream'; try { analyze() } catch ({ stack }) { console.log(stack) }";
  const flags = ['--enable-source-maps', '--input-type=module', '--eval'];
  expect(await run(inApp(), 'node', ...flags, thrower)).toMatch(/melstream\/src\/clip\/analyze\.ts:\d+/);
  const map = JSON.parse(readFileSync(inApp('node_modules/melstream/dist/clip/analyze.js.map'), 'utf8'));
  expect(map.sourcesContent).toEqual([readFileSync(join(CHECKOUT, 'src/clip/analyze.ts'), 'utf8')]);
});
