import { createRequire } from 'node:module';
import { join } from 'node:path';

const WILDCARD = /[*?[{]/;

export const isPattern = (input: string): boolean => WILDCARD.test(input);

export interface Matches {
  /** The part of the pattern before its first wildcard. */
  folder: string;
  /** Under that folder, sorted. */
  names: string[];
  /** Whether the pattern has `**`, and so searches subfolders. */
  isDeep: boolean;
}

/** Expands a pattern as a shell would, for Windows, for package scripts and for lists too long for a command line. */
export function matchPattern(pattern: string): Matches {
  // Loaded on demand, as few runs need it.
  const { globSync } = createRequire(import.meta.url)('tinyglobby') as typeof import('tinyglobby');
  const parts = pattern.split(process.platform === 'win32' ? /[\\/]/ : '/');
  const fixedParts = parts.findIndex(isPattern);
  const folder = join(...parts.slice(0, fixedParts).map((part) => `${part}/`));
  // The matcher would take these for a regular expression's, where a shell takes them as they are.
  const rest = parts
    .slice(fixedParts)
    .join('/')
    .replace(/[()|]|^!/g, '\\$&');
  const isDeep = parts.includes('**');
  const names = globSync(rest, { cwd: folder, onlyFiles: isDeep, expandDirectories: false });
  return { folder, names: names.sort(), isDeep };
}
