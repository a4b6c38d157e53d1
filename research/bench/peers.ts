import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

/** Peers live here, apart from the project's own dependencies. */
export const BENCH_FOLDER = resolve(import.meta.dirname, '../../.cache/bench');

const PEERS = {
  meyda: '5.6.3',
  '@huggingface/transformers': '4.3.2',
  '@echogarden/pffft-wasm': '0.4.2',
  pitchy: '4.1.0',
  aubiojs: '0.2.1',
};

/** Installs packages in a folder of this name under .cache/, unless they are there. Returns its node_modules. */
export function installPackages(name: string, dependencies: Record<string, string>): string {
  const folder = resolve(BENCH_FOLDER, '..', name);
  if (!Object.keys(dependencies).every((dependency) => existsSync(`${folder}/node_modules/${dependency}`))) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${folder}/package.json`, JSON.stringify({ private: true, dependencies }));
    execSync('npm install --ignore-scripts', { cwd: folder, stdio: 'inherit' });
  }
  return `${folder}/node_modules`;
}

export function installPeers(): void {
  installPackages('bench', PEERS);
}

export const importPeer = (path: string) => import(pathToFileURL(`${BENCH_FOLDER}/node_modules/${path}`).href);
