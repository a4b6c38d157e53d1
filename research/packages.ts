import { execSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cachedFolder } from './cache.js';

/** Installs npm packages in the cache, apart from the project's own dependencies. Returns their node_modules. */
export function installPackages(name: string, dependencies: Record<string, string>): string {
  const manifest = JSON.stringify({ private: true, dependencies });
  const home = cachedFolder(name, [manifest], (folder) => {
    writeFileSync(join(folder, 'package.json'), manifest);
    execSync('npm install --ignore-scripts', { cwd: folder, stdio: ['ignore', process.stderr, process.stderr] });
  });
  return join(home, 'node_modules');
}
