import { randomUUID } from 'node:crypto';
import { createWriteStream, rmSync, symlinkSync } from 'node:fs';
import { extname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { LOST_BYTE, realPath, systemPath } from '../file-names.js';
import { STANDARD_INPUT } from './inputs.js';

/** A path at which the decoders and ffmpeg can open a recording: its own, or a new one in `scratchFolder`. */
export async function stageRecording(path: string, absolutePath: string, scratchFolder: string): Promise<string> {
  if (path === STANDARD_INPUT) return saveStandardInput(join(scratchFolder, 'stdin'));
  const isUtf8 = !systemPath(absolutePath).toString().includes(LOST_BYTE);
  if (isUtf8) return path;
  // Node can give another program only UTF-8 as an argument.
  const link = join(scratchFolder, randomUUID() + extname(path));
  symlinkSync(systemPath(realPath(path)), link);
  return link;
}

/** Saves all of it before any is decoded, because some formats keep their index at the end. */
async function saveStandardInput(path: string): Promise<string> {
  try {
    await pipeline(process.stdin, createWriteStream(path));
    return path;
  } catch (error) {
    // It may have filled the disk, which the other recordings need.
    rmSync(path, { force: true });
    throw error;
  }
}
