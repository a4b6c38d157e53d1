// What can be checked of the recipes for React and the views without installing a framework.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { CHECKOUT, inApp, run } from './app.js';
import { blocks } from './manual.js';

const [TUNER, ONSET_LAMP] = blocks('frameworks.md', 'A tuner in React or Next.js', 'tsx');

const MISUSE = `
  import { Spectrogram, useAnalyzer, useFeature } from 'melstream/react';
  const { analyzer } = useAnalyzer({ source: 'microphone', features: ['logMel'] });
  // @ts-expect-error
  useFeature(analyzer, 'pitch');
  // @ts-expect-error
  <Spectrogram source={analyzer} feature="pcen" />;`;

const recipe = (page: string, heading: string) => ['html', 'ts'].map((language) => blocks(page, heading, language)[0]);
const countLines = (...codes: string[]): number => codes.join('').match(/^.*\S/gm).length;

test('the recipes are short', () => {
  expect(countLines(TUNER)).toBeLessThanOrEqual(15);
  expect(countLines(...recipe('files.md', 'A file player'))).toBeLessThanOrEqual(8);
  expect(countLines(...recipe('view.md', 'A bar visualiser'))).toBeLessThanOrEqual(6);
});

test('the React recipes compile', async () => {
  const folder = inApp('react-recipes');
  mkdirSync(folder);
  writeFileSync(join(folder, 'tuner.tsx'), TUNER);
  writeFileSync(join(folder, 'onset-lamp.tsx'), ONSET_LAMP);
  writeFileSync(join(folder, 'dictation.tsx'), blocks('speech.md', 'In React', 'tsx')[0]);
  writeFileSync(join(folder, 'misuse.tsx'), MISUSE);
  const compilerOptions = { strict: true, noEmit: true, module: 'preserve', jsx: 'react-jsx', types: [] };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  await run(CHECKOUT, 'npx', '--no', '--', 'tsc', '--project', folder);
});

test('a server imports melstream/react', async () => {
  // A name may be added here, and never taken away.
  const script = "console.log(...Object.keys(await import('melstream/react')))";
  const names = await run(inApp(), 'node', '--input-type=module', '--eval', script);
  expect(names).toBe('Bars Spectrogram Waveform useAnalyzer useFeature useUtterances\n');
});
