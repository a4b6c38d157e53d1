import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { installPackages } from '../packages.js';

/** The benchmarks' scratch files. */
export const BENCH_FOLDER = resolve(import.meta.dirname, '../../.cache/bench');

const PEERS = {
  meyda: '5.6.3',
  '@huggingface/transformers': '4.3.2',
  '@echogarden/pffft-wasm': '0.4.2',
  pitchy: '4.1.0',
  aubiojs: '0.2.1',
};

export function installPeers(): string {
  mkdirSync(BENCH_FOLDER, { recursive: true });
  return installPackages('bench', PEERS);
}

export const importPeer = (path: string) => import(pathToFileURL(`${installPeers()}/${path}`).href);
