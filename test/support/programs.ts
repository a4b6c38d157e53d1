import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The path of the first of `names` that one of the folders holds. */
export function findIn(folders: string[], ...names: string[]): string | undefined {
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export function onPath(...names: string[]): string | undefined {
  return findIn((process.env.PATH ?? '').split(delimiter).filter(Boolean), ...names);
}

/** Does nothing unless this is root on a system with apt. */
export function installDebianPackages(...names: string[]): void {
  if (process.getuid?.() !== 0 || !onPath('apt-get')) return;
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const apt = (...args: string[]) => spawnSync('apt-get', args, { stdio: ['ignore', 2, 2], env });
  apt('update', '-qq');
  apt('install', '-qq', '--no-install-recommends', '-o', 'DPkg::Lock::Timeout=300', ...names);
}
