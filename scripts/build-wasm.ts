import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { binaryToText } from '../src/kernels/simd/binary-text.js';
import { fftPasses } from './fft/passes.js';

const SIMD = 'src/kernels/simd';
const OUTPUT = `${SIMD}/generated/wasm.ts`;
const FLAGS = '--enable simd --runtime stub --importMemory --noExportMemory --noAssert -O3 --disableWarning 112';

/** Compiles the AssemblyScript kernels into a module that holds the binary as text, unless it is up to date. */
export async function buildWasm(): Promise<void> {
  mkdirSync(`${SIMD}/generated`, { recursive: true });
  writeFileSync(`${SIMD}/generated/passes.ts`, fftPasses());
  const stamp = `// Built from ${hashOfInputs()}\n`;
  if (existsSync(OUTPUT) && readFileSync(OUTPUT, 'utf8').startsWith(stamp)) return;

  const asc = await import('assemblyscript/asc');
  let text = '';
  const { error, stderr } = await asc.main([`${SIMD}/assembly/index.ts`, '-o', 'kernels.wasm', ...FLAGS.split(' ')], {
    writeFile: (_name, contents) => {
      text = binaryToText(contents as Uint8Array);
    },
  });
  if (error) throw new Error(`The SIMD kernels do not compile:\n${stderr}`);
  writeFileSync(OUTPUT, `${stamp}export const wasmText: string = ${JSON.stringify(text)};\n`);
}

function hashOfInputs(): string {
  const inputs = [
    ...readdirSync(`${SIMD}/assembly`).map((name) => `${SIMD}/assembly/${name}`),
    `${SIMD}/generated/passes.ts`,
    `${SIMD}/binary-text.ts`,
    'src/kernels/limits.ts',
    'scripts/build-wasm.ts',
    'node_modules/assemblyscript/package.json',
  ];
  return inputs.reduce((hash, path) => hash.update(readFileSync(path)), createHash('sha256')).digest('hex');
}
