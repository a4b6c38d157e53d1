import { statSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';

const ROOT = join(import.meta.dirname, '..');

const changedAt = (path: string): number => statSync(join(ROOT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** The scripts take the kernels, or all of dist/, from the last build, so an old one gives an old version's figures. */
export function warnOfStaleBuild(): void {
  const builtAt = changedAt('dist/index.js');
  const sources = globSync(['src/**/*.ts', 'worklet/**/*.ts'], { cwd: ROOT, ignore: ['**/generated/**'] });
  const newer = sources.find((path) => changedAt(path) > builtAt);
  if (newer) console.error(`Warning: ${newer} has changed since the last build. Run npm run build to measure it.`);
}
