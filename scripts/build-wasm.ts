import { mkdir, writeFile } from 'node:fs/promises';
import asc from 'assemblyscript/asc';
import { fftPasses } from './fft/passes.js';

const SIMD = 'src/kernels/simd';

/** Compiles the AssemblyScript kernels into a module that holds the binary as text. */
export async function buildWasm(): Promise<void> {
  await mkdir(`${SIMD}/generated`, { recursive: true });
  await writeFile(`${SIMD}/generated/passes.ts`, fftPasses());
  let binary: Uint8Array | string = '';
  const flags = '--enable simd --runtime stub --importMemory --noExportMemory --noAssert -O3';
  const { error, stderr } = await asc.main(
    [`${SIMD}/assembly/index.ts`, ...flags.split(' '), '-o', 'kernels.wasm', '--disableWarning', '112'],
    {
      writeFile: (_name, contents) => {
        binary = contents;
      },
    },
  );
  if (error) throw new Error(`The SIMD kernels do not compile:\n${stderr}`);
  // Hexadecimal gzips smaller than base64, which hides repeated bytes, and a worklet has no `atob`.
  const hex = Buffer.from(binary).toString('hex');
  await writeFile(`${SIMD}/generated/wasm.ts`, `export const wasmHex: string = '${hex}';\n`);
}
