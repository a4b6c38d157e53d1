import { closeSync, mkdirSync, openSync, readSync, renameSync, unlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { systemPath } from '../file-names.js';
import type { Output } from './jobs.js';

const PIECE_BYTES = 2 ** 17;

function nextPiece(descriptor: number): Buffer {
  const piece = Buffer.allocUnsafe(PIECE_BYTES);
  return piece.subarray(0, readSync(descriptor, piece));
}

function haveSameBytes(firstPath: string, secondPath: string): boolean {
  const descriptors: number[] = [];
  try {
    for (const path of [firstPath, secondPath]) descriptors.push(openSync(systemPath(path), 'r'));
    for (;;) {
      const [first, second] = descriptors.map(nextPiece) as [Buffer, Buffer];
      if (!first.equals(second)) return false;
      if (first.length === 0) return true;
    }
  } finally {
    for (const descriptor of descriptors) closeSync(descriptor);
  }
}

/** Moves finished files from the scratch folder into place. */
export class FilePublisher {
  readonly #folders = new Set<string>();

  /** All of a recording's files, or none. Each waits at `prefix` and then its feature's name. */
  publish(prefix: string, outputs: Output[]): void {
    const differing = outputs.find(
      ({ feature, path, mustMatch }) => mustMatch && !haveSameBytes(prefix + feature, path),
    );
    if (differing) {
      throw new Error(`${differing.path} exists, and is not what this run gives. Add --overwrite to replace it.`);
    }
    const moved: string[] = [];
    try {
      for (const { feature, path, mustMatch } of outputs) {
        if (mustMatch) continue;
        this.#makeFolder(dirname(path));
        renameSync(prefix + feature, systemPath(path));
        moved.push(path);
      }
    } catch (error) {
      for (const path of moved) unlinkSync(systemPath(path));
      throw error;
    }
  }

  #makeFolder(folder: string): void {
    if (this.#folders.has(folder)) return;
    mkdirSync(systemPath(folder), { recursive: true });
    this.#folders.add(folder);
  }
}
