import { createHash } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { build, type Plugin, type Rolldown } from 'vite';
import { familyFolders } from './families.js';

const NOTICE = '/*! melstream, MIT. Includes part of comlink, Copyright 2019 Google LLC, Apache-2.0. */';

function replaceOnce(code: string, text: string, replacement: string): string {
  const parts = code.split(text);
  if (parts.length !== 2) throw new Error(`The worklet's build expected one ${text}, and found ${parts.length - 1}.`);
  return parts.join(replacement);
}

/** Comlink's proxies need MessageChannel, which a worklet lacks. Without them, its whole calling half drops out. */
const comlinkWithoutProxies: Plugin = {
  name: 'comlink-without-proxies',
  transform(code, id) {
    if (!id.endsWith('/comlink.mjs')) return;
    const withoutHandler = replaceOnce(code, '["proxy", proxyTransferHandler],', '');
    return replaceOnce(withoutHandler, '"FinalizationRegistry" in globalThis', 'false');
  },
};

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
    plugins: [entry, comlinkWithoutProxies],
    build: {
      write: false,
      target: 'es2022',
      modulePreload: false,
      rolldownOptions: { input, output: { format: 'iife', minify: true } },
    },
  })) as Rolldown.RolldownOutput;
  return output[0].code;
}

function bundleFamily(path: string): Promise<string> {
  const code = `
    import { familyLoops } from ${JSON.stringify(resolve('worklet/family-loops.ts'))};
    import { loops } from ${JSON.stringify(resolve(path, 'run.ts'))};
    familyLoops().push(loops);`;
  return bundle('family-script', code);
}

/**
 * Builds the processor's script, and one for each family with loops of its own. All of them together are the file to
 * host. The processor's goes into a module as text, and the families' are returned by name.
 */
export async function buildWorklet(): Promise<Map<string, string>> {
  const processor = NOTICE + (await bundle(resolve('worklet/processor.ts')));
  const families = new Map<string, string>();
  for (const { name, path, hasLoops } of familyFolders) {
    if (hasLoops) families.set(name, await bundleFamily(path));
  }

  const whole = [processor, ...families.values()].join('');
  const name = JSON.stringify(`melstream-${createHash('sha256').update(whole).digest('hex').slice(0, 12)}`);
  const named = (script: string): string => script.replaceAll('PROCESSOR_NAME', name);
  await mkdir('dist', { recursive: true });
  await writeFile('dist/worklet.js', named(whole));
  await mkdir('src/live/generated', { recursive: true });
  await writeFile(
    'src/live/generated/worklet.ts',
    `export const processorName: string = ${name};\nexport const workletSource: string = ${JSON.stringify(named(processor))};\n`,
  );
  return new Map([...families].map(([family, script]) => [family, named(script)]));
}
