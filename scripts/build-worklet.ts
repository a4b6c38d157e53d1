import { createHash } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, type Plugin, type Rolldown } from 'vite';
import type { LoopSet } from '../src/engine/loop-set.js';
import type { LoopScript } from '../src/features/download.js';
import { familyFolders } from './families.js';

const NOTICE = '/*! melstream, MIT. */';

const ENGINE_WASM = resolve('src/engine/simd/generated/wasm.ts');

/** Bundles a module into a classic script. `texts` has the text of each module that is not to be read from its file. */
async function bundle(input: string, texts: Record<string, string>): Promise<string> {
  const entry: Plugin = {
    name: 'entry',
    resolveId: (id) => (id === input ? id : undefined),
    load: (id) => texts[id],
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
  return { text: await bundle('loop-script', { 'loop-script': code }), ops: Object.keys(loops.js) };
}

/**
 * Builds the processor's script, and one for each set of loops: the TypeScript kernel, and those of each family that has some.
 * Together they are the file to host. The processor's goes into a module as text, and the others are returned.
 */
export async function buildWorklet(): Promise<Map<string, LoopScript>> {
  const withoutWasm = { [ENGINE_WASM]: 'export const wasmText = ENGINE_WASM;' };
  const processor = NOTICE + (await bundle(resolve('worklet/processor.ts'), withoutWasm));
  const { wasmText } = await import(pathToFileURL(ENGINE_WASM).href);
  const scripts = new Map([['fallback', await bundleLoops('src/engine/js/index.ts', 'fallbackLoops')]]);
  for (const { name, path, hasLoops } of familyFolders) {
    if (hasLoops) scripts.set(name, await bundleLoops(`${path}/run.ts`, 'loops'));
  }

  const wholeProcessor = processor.split('ENGINE_WASM').join(JSON.stringify(wasmText));
  const whole = wholeProcessor + [...scripts.values()].map(({ text }) => text).join('');
  const name = JSON.stringify(`melstream-${createHash('sha256').update(whole).digest('hex').slice(0, 12)}`);
  const named = (text: string): string => text.replaceAll('PROCESSOR_NAME', name);
  await mkdir('dist', { recursive: true });
  await writeFile('dist/worklet.js', named(whole));
  await mkdir('src/live/generated', { recursive: true });
  await writeFile('src/live/generated/worklet.ts', processorModule(name, named(processor)));
  for (const script of scripts.values()) script.text = named(script.text);
  return scripts;
}

/**
 * The script takes the WebAssembly from the engine's own module. So an app that also calls `analyze` has it once, and
 * gzip finds it apart from the JavaScript, which saves any page about 1 kB.
 */
function processorModule(name: string, script: string): string {
  const pieces = script.split('ENGINE_WASM').map((piece) => JSON.stringify(piece));
  return `import { wasmText } from '../../engine/simd/generated/wasm.js';
export const processorName: string = ${name};
export const workletSource = (): string => ${pieces.join(' + JSON.stringify(wasmText) + ')};
`;
}
