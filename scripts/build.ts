import { execSync } from 'node:child_process';
import { rm } from 'node:fs/promises';
import { buildFamilies } from './build-families.js';
import { buildNn } from './build-nn.js';
import { buildWasm } from './build-wasm.js';
import { buildWorklet } from './build-worklet.js';

await rm('dist', { recursive: true, force: true });
await buildWasm();
await buildNn();
buildFamilies(await buildWorklet());
// One file for each module, so that an app's bundler keeps only what the app uses.
execSync('tsc --project tsconfig.build.json', { stdio: 'inherit' });
