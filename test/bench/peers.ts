import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

/** Peers live here, apart from the project's own dependencies. */
export const BENCH_FOLDER = resolve(import.meta.dirname, '../../.cache/bench');

const PEERS = { meyda: '5.6.3', '@huggingface/transformers': '4.3.2', '@echogarden/pffft-wasm': '0.4.2' };

export function installPeers(): void {
  if (Object.keys(PEERS).every((name) => existsSync(`${BENCH_FOLDER}/node_modules/${name}`))) return;
  mkdirSync(BENCH_FOLDER, { recursive: true });
  writeFileSync(`${BENCH_FOLDER}/package.json`, JSON.stringify({ private: true, dependencies: PEERS }));
  execSync('npm install --ignore-scripts', { cwd: BENCH_FOLDER, stdio: 'inherit' });
}

export const importPeer = (path: string) => import(pathToFileURL(`${BENCH_FOLDER}/node_modules/${path}`).href);
