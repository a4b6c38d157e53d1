import { createHash } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { build, type Rolldown } from 'vite';

/** Bundles the processor into one classic script: a file to host, and a module that holds it as text. */
export async function buildWorklet(): Promise<void> {
  const bundle = (await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    build: {
      write: false,
      target: 'es2022',
      modulePreload: false,
      rolldownOptions: { input: 'worklet/processor.ts', output: { format: 'iife', minify: true } },
    },
  })) as Rolldown.RolldownOutput;
  const { code } = bundle.output[0];
  const name = JSON.stringify(`melstream-${createHash('sha256').update(code).digest('hex').slice(0, 12)}`);
  const script = code.replace('PROCESSOR_NAME', name);
  await mkdir('dist', { recursive: true });
  await writeFile('dist/worklet.js', script);
  await mkdir('src/live/generated', { recursive: true });
  await writeFile(
    'src/live/generated/worklet.ts',
    `export const processorName: string = ${name};\nexport const workletSource: string = ${JSON.stringify(script)};\n`,
  );
}
