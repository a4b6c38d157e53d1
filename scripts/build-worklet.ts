import { mkdir, writeFile } from 'node:fs/promises';
import { build, type Rolldown } from 'vite';

/** Bundles the processor into one classic script: a file to host, and a module that holds it as text. */
export async function buildWorklet(): Promise<void> {
  const [bundle] = (await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    build: { write: false, target: 'es2022', lib: { entry: 'worklet/processor.ts', formats: ['iife'], name: '_' } },
  })) as Rolldown.RolldownOutput[];
  const { code } = bundle!.output[0];
  await mkdir('dist', { recursive: true });
  await writeFile('dist/worklet.js', code);
  await mkdir('src/live/generated', { recursive: true });
  await writeFile('src/live/generated/worklet.ts', `export const workletSource: string = ${JSON.stringify(code)};\n`);
}
