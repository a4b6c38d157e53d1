import { createHash } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, type Plugin, type Rolldown } from 'vite';
import type { LoopSet } from '../src/engine/loop-set.js';
import type { LoopScript } from '../src/features/download.js';
import { familyFolders } from './families.js';

const NOTICE = '/*! melstream, MIT. */';

/** Bundles a module into a classic script. `code` stands for the module's text, if it is no file. */
async function bundle(input: string, code?: string): Promise<string> {
  const entry: Plugin = {
    name: 'entry',
    resolveId: (id) => (id === input ? id : undefined),
    load: (id) => (id === input ? code : undefined),
  };
  const { output } = (await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    plugins: [entry],
    build: {
      write: false,
      target: 'es2022',
      modulePreload: false,
      // The minifier folds a constant only if it stays `const`.
      rolldownOptions: { input, output: { format: 'iife', minify: true, topLevelVar: false } },
    },
  })) as Rolldown.RolldownOutput;
  return output[0].code;
}

/** A script that gives the worklet the loops that `path` exports under this name. */
async function bundleLoops(path: string, exported: string): Promise<LoopScript> {
  const code = `
    import { familyLoops } from ${JSON.stringify(resolve('worklet/family-loops.ts'))};
    import { ${exported} } from ${JSON.stringify(resolve(path))};
    familyLoops().push(${exported});`;
  const loops: LoopSet = (await import(pathToFileURL(path).href))[exported];
  return { text: await bundle('loop-script', code), ops: Object.keys(loops.js) };
}

/**
 * Builds the processor's script, and one for each set of loops: the TypeScript kernel, and those of each family that has some.
 * Together they are the file to host. The processor's goes into a module as text, and the others are returned.
 */
export async function buildWorklet(): Promise<Map<string, LoopScript>> {
  const processor = NOTICE + (await bundle(resolve('worklet/processor.ts')));
  const scripts = new Map([['fallback', await bundleLoops('src/engine/js/index.ts', 'fallbackLoops')]]);
  for (const { name, path, hasLoops } of familyFolders) {
    if (hasLoops) scripts.set(name, await bundleLoops(`${path}/run.ts`, 'loops'));
  }

  const whole = processor + [...scripts.values()].map(({ text }) => text).join('');
  const name = JSON.stringify(`melstream-${createHash('sha256').update(whole).digest('hex').slice(0, 12)}`);
  const named = (text: string): string => text.replaceAll('PROCESSOR_NAME', name);
  await mkdir('dist', { recursive: true });
  await writeFile('dist/worklet.js', named(whole));
  await mkdir('src/live/generated', { recursive: true });
  await writeFile(
    'src/live/generated/worklet.ts',
    `export const processorName: string = ${name};\nexport const workletSource: string = ${JSON.stringify(named(processor))};\n`,
  );
  for (const script of scripts.values()) script.text = named(script.text);
  return scripts;
}
