import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { CHECKOUT, inApp, inScratch, run } from './app.js';

/** The public API's values. A name may be added here, and never taken away. */
const EXPORTS = {
  melstream:
    'MelstreamError analyze chordName createAnalyzer createExtractor keyName modelInput noteName openReader presets readKaldiStatistics',
  'melstream/view': 'createBars createSpectrogram transferCanvas',
  'melstream/invert':
    'arse griffinLim inverseStft melToAudio melToMagnitude mfccToAudio mfccToMel mrse timbreToMagnitude',
  'melstream/timbre':
    'decodeTimbre encodeTimbre fitTimbreDecoder fitTimbreVae loadModel mixTimbres renderTimbre timbreConfig',
  'melstream/learn': 'createClassifier createSpotter dmel fitBasis fitDmel fitMixtures fitWords loadModel',
};

const npx = (...args: string[]) => run(inApp(), 'npx', '--no', '--', ...args);

test('publint finds nothing', async () => {
  await npx('publint', 'run', '--strict', inScratch('melstream.tgz'));
});

test('arethetypeswrong finds nothing', async () => {
  // The package is ES modules only, and the worklet is a file to host, with no types.
  const flags = ['--ignore-rules', 'cjs-resolves-to-esm', '--exclude-entrypoints', 'worklet.js'];
  await npx('attw', inScratch('melstream.tgz'), '--no-definitely-typed', ...flags);
});

test('the tarball holds built code and nothing else', () => {
  const root = inApp('node_modules/melstream');
  const files = readdirSync(root, { recursive: true }).filter((file) => statSync(join(root, file)).isFile());
  const wanted =
    /^(package\.json|README\.md|LICENSE|node_modules\/.*|dist\/.*\.(js|js\.map|d\.ts)|dist\/standalone\/LICENSES\.md)$/;
  expect(files.filter((file) => !wanted.test(file))).toEqual([]);
  expect(files).toContain('dist/worklet.js');
});

test('the lock file names no registry', () => {
  expect(readFileSync(join(CHECKOUT, 'package-lock.json'), 'utf8')).not.toContain('"resolved"');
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

test("the demuxer's type packages stay out of the app, whose compiler would load them unasked", () => {
  expect(readdirSync(inApp('node_modules/melstream/node_modules/@types'))).toContain('dom-webcodecs');
  expect(existsSync(inApp('node_modules/@types/dom-webcodecs'))).toBe(false);
});

test('source maps lead to the TypeScript, and hold it', async () => {
  const thrower = "import { analyze } from 'melstream'; try { analyze() } catch ({ stack }) { console.log(stack) }";
  const flags = ['--enable-source-maps', '--input-type=module', '--eval'];
  const standalone = thrower.replace('melstream', './node_modules/melstream/dist/standalone/index.js');
  for (const script of [thrower, standalone]) {
    expect(await run(inApp(), 'node', ...flags, script)).toMatch(/melstream\/src\/clip\/analyze\.ts:\d+/);
  }
  const map = JSON.parse(readFileSync(inApp('node_modules/melstream/dist/clip/analyze.js.map'), 'utf8'));
  expect(map.sourcesContent).toEqual([readFileSync(join(CHECKOUT, 'src/clip/analyze.ts'), 'utf8')]);
});
