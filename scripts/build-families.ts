/** Writes the modules that join the families: one that has them all, and one for each to download on demand. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { BUILDS } from '../src/engine/simd/radices.js';
import type { LoopScript } from './build-worklet.js';
import { type FamilyFolder, familyFolders, withFoundations } from './families.js';

const OUTPUT = 'src/features/generated';

/** The families that a model's front end needs. A page can ask for these at once, and for the others a request later. */
const FRONT_END = ['mel', 'log-energy', 'cepstrum', 'integer', 'pcen'];

type Part = 'options' | 'family' | 'loops';

const SOURCES: Record<Part, { has(folder: FamilyFolder): boolean; path(name: string): string }> = {
  options: { has: ({ hasOptions }) => hasOptions, path: (name) => `../${name}/options.js` },
  family: { has: () => true, path: (name) => `../${name}/plan.js` },
  loops: { has: ({ hasLoops }) => hasLoops, path: (name) => `../${name}/run.js` },
};

/** Code that exports, as one array, a part of each of these families. */
function exportList(exported: string, part: Part, folders: FamilyFolder[]): string {
  const { has, path } = SOURCES[part];
  const names = folders.filter(has).map(({ name }) => name);
  const local = (name: string): string => `${name.replaceAll('-', '_')}_${part}`;
  const imports = names.map((name) => `import { ${part} as ${local(name)} } from '${path(name)}';\n`);
  return `${imports.join('')}export const ${exported} = [${names.map(local).join(', ')}];\n`;
}

/** `scripts` has the worklet script of each family with loops, by its name, and those of the engine. */
export function buildFamilies(scripts: ReadonlyMap<string, LoopScript>): void {
  rmSync(OUTPUT, { recursive: true, force: true });
  mkdirSync(OUTPUT);
  const write = (name: string, ...code: string[]): void => writeFileSync(`${OUTPUT}/${name}.ts`, code.join(''));

  write('options', exportList('allOptions', 'options', familyFolders));
  write('families', exportList('allFamilies', 'family', familyFolders), exportList('allLoops', 'loops', familyFolders));

  for (const [name, { text }] of scripts) {
    write(`${name}-script`, `export const script: string = ${JSON.stringify(text)};\n`);
  }
  const describeScript = ({ name }: FamilyFolder): string =>
    `  { ops: ${JSON.stringify(scripts.get(name)!.ops)}, load: () => import('./${name}-script.js') },\n`;
  // A module takes its foundations whole. Then a bundler makes one chunk of each family, and not one of each file.
  for (const folder of familyFolders) {
    const needed = withFoundations(folder);
    const described = needed.filter(({ hasLoops }) => hasLoops).map(describeScript);
    const lists = [exportList('families', 'family', needed), exportList('options', 'options', needed)];
    write(folder.name, ...lists, 'export const scripts = [\n', ...described, '];\n');
  }

  const names = familyFolders.map(({ name }) => name);
  write('front-end-loaders', exportLoaders(FRONT_END));
  write('other-loaders', exportLoaders(names.filter((name) => !FRONT_END.includes(name))));
  write('engine-loaders', exportLoaders(Object.keys(BUILDS), '../../engine/simd/generated'));
}

/** Code that exports, under each name, a function that imports the module of that name. */
function exportLoaders(names: readonly string[], folder = '.'): string {
  const lines = names.map((name) => `  '${name}': () => import('${folder}/${name}.js'),\n`);
  return `export const loaders = {\n${lines.join('')}};\n`;
}
