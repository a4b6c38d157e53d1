import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { binaryToText } from '../src/engine/simd/binary-text.js';
import { familyFolders } from './families.js';
import { fftPasses } from './fft/passes.js';

const ENGINE = 'src/engine/simd';
const MEMORY_FLAGS = '--runtime stub --importMemory --noExportMemory --zeroFilledMemory';
const FLAGS = `--enable simd ${MEMORY_FLAGS} --noAssert -O3 --disableWarning 112`;

/** Compiles the engine's AssemblyScript, the decoders', and that of each family that has some. */
export async function buildWasm(): Promise<void> {
  mkdirSync(`${ENGINE}/generated`, { recursive: true });
  writeFileSync(`${ENGINE}/generated/passes.ts`, fftPasses());
  await buildModule(ENGINE);
  await buildModule('src/decode/stereo');
  for (const { path } of familyFolders) {
    if (existsSync(`${path}/assembly/index.ts`)) await buildModule(path);
  }
}

/** Compiles `folder/assembly` into a module that holds the binary as text, unless that is up to date. */
export async function buildModule(folder: string): Promise<void> {
  const output = `${folder}/generated/wasm.ts`;
  const stamp = `// Built from ${hashOfInputs(folder)}\n`;
  if (existsSync(output) && readFileSync(output, 'utf8').startsWith(stamp)) return;

  const asc = await import('assemblyscript/asc');
  let binary: Uint8Array = new Uint8Array();
  const { error, stderr } = await asc.main([`${folder}/assembly/index.ts`, '-o', 'loops.wasm', ...FLAGS.split(' ')], {
    writeFile: (_name, contents) => {
      binary = contents as Uint8Array;
    },
  });
  if (error) throw new Error(`${folder}/assembly does not compile:\n${stderr}`);
  const text = binaryToText(await optimiseAgain(binary));
  mkdirSync(`${folder}/generated`, { recursive: true });
  writeFileSync(output, `${stamp}export const wasmText: string = ${JSON.stringify(text)};\n`);
}

/** Binaryen's own order of passes leaves code that is as fast as the compiler's, and 8% smaller after gzip. */
async function optimiseAgain(binary: Uint8Array): Promise<Uint8Array> {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const { SIMD128, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt } = binaryen.Features;
  const module = binaryen.readBinary(binary);
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(1);
  module.optimize();
  return module.emitBinary();
}

function hashOfInputs(folder: string): string {
  const filesIn = (path: string): string[] => readdirSync(path).map((name) => `${path}/${name}`);
  const inputs = [
    ...filesIn(`${folder}/assembly`),
    // A family may share its constants between the kernels.
    ...[`${folder}/run/limits.ts`].filter((path) => existsSync(path)),
    ...filesIn(`${ENGINE}/assembly`),
    `${ENGINE}/generated/passes.ts`,
    `${ENGINE}/binary-text.ts`,
    'src/engine/limits.ts',
    'scripts/build-wasm.ts',
    'node_modules/assemblyscript/package.json',
  ];
  return inputs.reduce((hash, path) => hash.update(readFileSync(path)), createHash('sha256')).digest('hex');
}
