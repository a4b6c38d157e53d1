import { execSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Nobody steps through WebAssembly, minified scripts or weights, and a map would hold each of them again. */
const MAP_OF_DATA = /\b(generated|bundled)\b.*\.js\.map$/;

/** Compiles one file for each module, so that an app's bundler keeps only what the app uses. */
export function buildModules(): void {
  execSync('tsc --project tsconfig.build.json', { stdio: 'inherit' });
  const files = readdirSync('dist', { recursive: true, encoding: 'utf8' });
  for (const map of files.filter((file) => MAP_OF_DATA.test(file))) removeMap(join('dist', map));
}

function removeMap(map: string): void {
  const module = map.slice(0, -'.map'.length);
  writeFileSync(module, readFileSync(module, 'utf8').replace(/^\/\/# sourceMappingURL=.*/m, ''));
  rmSync(map);
}
