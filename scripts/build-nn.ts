import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';

const SOURCE = 'src/extras/nn/assembly/product.ts';
const OUTPUT_FOLDER = 'src/extras/nn/generated';
const OUTPUT = `${OUTPUT_FOLDER}/wasm.ts`;
const FLAGS = '--enable simd --runtime stub --initialMemory 1 --noAssert -O3 --disableWarning 112';

/** Compiles the networks' matrix product into a module that lists its bytes, unless that is up to date. */
export async function buildNn(): Promise<void> {
  const hash = createHash('sha256');
  for (const path of [SOURCE, 'scripts/build-nn.ts', 'node_modules/assemblyscript/package.json']) {
    hash.update(readFileSync(path));
  }
  const stamp = `// Built from ${hash.digest('hex')}\n`;
  if (existsSync(OUTPUT) && readFileSync(OUTPUT, 'utf8').startsWith(stamp)) return;

  const asc = await import('assemblyscript/asc');
  let bytes = '';
  const { error, stderr } = await asc.main([SOURCE, '-o', 'product.wasm', ...FLAGS.split(' ')], {
    writeFile: (_name, contents) => {
      bytes = (contents as Uint8Array).join(',');
    },
  });
  if (error) throw new Error(`The matrix product does not compile:\n${stderr}`);
  mkdirSync(OUTPUT_FOLDER, { recursive: true });
  writeFileSync(OUTPUT, `${stamp}export const wasmBytes: readonly number[] = [${bytes}];\n`);
}
