import { type Dirent, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import nativePath, { type PlatformPath } from 'node:path';
import { ArgumentPaths, listFolder, realPath, systemPath } from '../file-names.js';

const WILDCARD = /[*?[{]/;
const NO_FOLDER = ['ENOENT', 'ENOTDIR'];

export const isPattern = (input: string): boolean => WILDCARD.test(input);

export interface Matches {
  /** The part of the pattern before its first wildcard. */
  folder: string;
  /** Under that folder, sorted. */
  names: string[];
  /** Whether the pattern has `**`, and so searches subfolders. */
  isDeep: boolean;
  /** The error of each folder that could not be searched. */
  failures: Map<string, unknown>;
}

/** The folder before the first wildcard, and the rest with a part for each level. */
export function splitPattern(
  pattern: string,
  { join, parse, sep }: PlatformPath = nativePath,
): { folder: string; parts: string[] } {
  // A root such as \\server\share\, \\?\C:\ or C: means something else once it is split.
  const { root } = parse(pattern);
  const parts = pattern.slice(root.length).split(sep === '/' ? '/' : /[\\/]/);
  const fixedParts = parts.splice(0, Math.max(0, parts.findIndex(isPattern)));
  return { folder: join(root + fixedParts.map((part) => part + sep).join('')), parts };
}

/** Expands a pattern as a shell would, for Windows, for package scripts and for lists too long for a command line. */
export function matchPattern(pattern: string, paths = new ArgumentPaths()): Matches {
  // Loaded on demand, as few runs need it.
  const { globSync } = createRequire(import.meta.url)('tinyglobby') as typeof import('tinyglobby');
  const { folder: typedFolder, parts } = splitPattern(pattern);
  const folder = paths.restore(typedFolder);
  // The matcher would take these for a regular expression's, where a shell takes them as they are.
  const rest = parts.join('/').replace(/[()|]|^!/g, '\\$&');
  const failures = new Map<string, unknown>();
  const fs = {
    realpathSync: realPath,
    statSync: (path: string) => statSync(systemPath(path)),
    // The matcher passes over a folder that it cannot read, without a word.
    readdirSync(path: string): Dirent[] {
      try {
        return listFolder(path);
      } catch (error) {
        if (!NO_FOLDER.includes((error as NodeJS.ErrnoException).code!)) failures.set(path, error);
        return [];
      }
    },
  };
  const isDeep = parts.includes('**');
  const names = globSync(rest, { cwd: folder, onlyFiles: isDeep, expandDirectories: false, fs: fs as never });
  return { folder, names: names.sort(), isDeep, failures };
}
