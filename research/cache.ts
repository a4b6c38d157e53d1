import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { userPath } from './arguments.js';

/** Holds the references and peers. It is outside the checkout, so that all checkouts share one download. */
export const CACHE = userPath(
  process.env.MELSTREAM_CACHE || join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'melstream'),
);

/** A short name for these inputs, which changes if any of them does. */
export function keyOf(inputs: readonly (string | Uint8Array)[]): string {
  const hash = createHash('sha256');
  for (const input of inputs) hash.update(`${input.length}:`).update(input);
  return hash.digest('hex').slice(0, 16);
}

/**
 * A folder in the cache, which `fill` writes on first use. `inputs` must hold all that its contents depend on.
 * It appears whole or not at all, so a run that is cut short leaves nothing for the next to trust.
 */
export function cachedFolder(
  name: string,
  inputs: readonly (string | Uint8Array)[],
  fill: (folder: string) => void,
): string {
  const folder = join(CACHE, `${name}-${keyOf(inputs)}`);
  if (existsSync(folder)) return folder;
  mkdirSync(CACHE, { recursive: true });
  const draft = mkdtempSync(`${folder}.part-`);
  try {
    fill(draft);
    // Another run may have been quicker.
    if (!existsSync(folder)) renameSync(draft, folder);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}
