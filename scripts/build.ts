/** Builds the package into dist/. `--quick` stops at what the demo and the tests of the source need. */
import { rm } from 'node:fs/promises';
import { parseArgs } from 'node:util';
import { buildCommand } from './build-command.js';
import { buildFamilies } from './build-families.js';
import { buildMediabunny } from './build-mediabunny.js';
import { buildModules } from './build-modules.js';
import { buildNn } from './build-nn.js';
import { buildStandalone } from './build-standalone.js';
import { buildWasm } from './build-wasm.js';
import { buildWorklet } from './build-worklet.js';

const { quick } = parseArgs({ options: { quick: { type: 'boolean' } } }).values;

// Also for a quick build, so that no test runs on what an older one left.
await rm('dist', { recursive: true, force: true });
await buildWasm();
await buildNn();
buildFamilies(await buildWorklet());
await buildStandalone();

if (!quick) {
  buildModules();
  await buildMediabunny();
  await buildCommand();
}
