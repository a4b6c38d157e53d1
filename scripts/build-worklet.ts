import { createHash } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { build, type Plugin, type Rolldown } from 'vite';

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

/** Bundles the processor into one classic script: a file to host, and a module that holds it as text. */
export async function buildWorklet(): Promise<void> {
  const bundle = (await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    plugins: [comlinkWithoutProxies],
    build: {
      write: false,
      target: 'es2022',
      modulePreload: false,
      rolldownOptions: { input: 'worklet/processor.ts', output: { format: 'iife', minify: true } },
    },
  })) as Rolldown.RolldownOutput;
  const { code } = bundle.output[0];
  const name = JSON.stringify(`melstream-${createHash('sha256').update(code).digest('hex').slice(0, 12)}`);
  const script = NOTICE + replaceOnce(code, 'PROCESSOR_NAME', name);
  await mkdir('dist', { recursive: true });
  await writeFile('dist/worklet.js', script);
  await mkdir('src/live/generated', { recursive: true });
  await writeFile(
    'src/live/generated/worklet.ts',
    `export const processorName: string = ${name};\nexport const workletSource: string = ${JSON.stringify(script)};\n`,
  );
}
