import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';

/** Saves all of standard input before any of it is decoded, because some formats keep their index at the end. */
export function saveStandardInput(path: string): Promise<void> {
  return pipeline(process.stdin, createWriteStream(path));
}
