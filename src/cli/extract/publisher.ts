import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { AudioFile } from '../decode/audio-file.js';
import type { Output } from './jobs.js';

function haveSameBytes(firstPath: string, secondPath: string): boolean {
  const files: AudioFile[] = [];
  try {
    for (const path of [firstPath, secondPath]) files.push(new AudioFile(path));
    const [first, second] = files as [AudioFile, AudioFile];
    if (first.size !== second.size) return false;
    let at = 0;
    for (const bytes of first.chunks(0, first.size)) {
      if (!bytes.equals(second.read(at, bytes.length))) return false;
      at += bytes.length;
    }
    return true;
  } finally {
    for (const file of files) file.close();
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
        renameSync(prefix + feature, path);
        moved.push(path);
      }
    } catch (error) {
      for (const path of moved) rmSync(path);
      throw error;
    }
  }

  #makeFolder(folder: string): void {
    if (this.#folders.has(folder)) return;
    mkdirSync(folder, { recursive: true });
    this.#folders.add(folder);
  }
}
