/** Writes the modules that join the families: one that has them all, and one for each to download on demand. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import type { LoopScript } from '../src/features/download.js';
import { type FamilyFolder, familyFolders, withFoundations } from './families.js';

const OUTPUT = 'src/features/generated';

type Part = 'options' | 'family' | 'loops' | 'script';

const SOURCES: Record<Part, { has(folder: FamilyFolder): boolean; path(name: string): string }> = {
  options: { has: ({ hasOptions }) => hasOptions, path: (name) => `../${name}/options.js` },
  family: { has: () => true, path: (name) => `../${name}/plan.js` },
  loops: { has: ({ hasLoops }) => hasLoops, path: (name) => `../${name}/run.js` },
  script: { has: ({ hasLoops }) => hasLoops, path: (name) => `./${name}-script.js` },
};

/** Code that exports, as one array, a part of each of these families. */
function exportList(exported: string, part: Part, folders: FamilyFolder[]): string {
  const { has, path } = SOURCES[part];
  const names = folders.filter(has).map(({ name }) => name);
  const local = (name: string): string => `${name.replaceAll('-', '_')}_${part}`;
  const imports = names.map((name) => `import { ${part} as ${local(name)} } from '${path(name)}';\n`);
  return `${imports.join('')}export const ${exported} = [${names.map(local).join(', ')}];\n`;
}

/** `scripts` has the worklet script of each family with loops, by its name, and that of the TypeScript kernel. */
export function buildFamilies(scripts: ReadonlyMap<string, LoopScript>): void {
  rmSync(OUTPUT, { recursive: true, force: true });
  mkdirSync(OUTPUT);
  const write = (name: string, ...code: string[]): void => writeFileSync(`${OUTPUT}/${name}.ts`, code.join(''));

  write('options', exportList('allOptions', 'options', familyFolders));
  write('families', exportList('allFamilies', 'family', familyFolders), exportList('allLoops', 'loops', familyFolders));

  for (const [name, script] of scripts) {
    write(`${name}-script`, `export const script: { text: string; ops: string[] } = ${JSON.stringify(script)};\n`);
  }
  // A module takes its foundations whole. Then a bundler makes one chunk of each family, and not one of each file.
  // It takes their scripts too, which would otherwise be a second request after the first.
  const downloads = familyFolders.filter(({ isDownload }) => isDownload);
  for (const folder of downloads) {
    const needed = withFoundations(folder);
    write(folder.name, exportList('families', 'family', needed), exportList('scripts', 'script', needed));
  }
  const loaders = downloads.map(({ name }) => `  '${name}': () => import('./${name}.js'),\n`);
  write('loaders', 'export const loaders = {\n', ...loaders, '};\n');
}
