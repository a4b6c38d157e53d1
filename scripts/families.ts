import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { FAMILIES } from '../src/features/index.js';

/** What the build must know of a family's folder. */
export interface FamilyFolder {
  name: string;
  path: string;
  /** Whether its `options.ts` exports `options`. */
  hasOptions: boolean;
  /** Whether it has a `run.ts`. */
  hasLoops: boolean;
  /** The other families that its files import from. */
  imports: string[];
}

const names = Object.keys(FAMILIES);

export const familyFolders: FamilyFolder[] = names.map((name) => {
  const path = `src/features/${name}`;
  const files = readdirSync(path).filter((file) => file.endsWith('.ts'));
  const source = files.map((file) => readFileSync(`${path}/${file}`, 'utf8')).join('\n');
  return {
    name,
    path,
    hasOptions: /^export const options\b/m.test(readFileSync(`${path}/options.ts`, 'utf8')),
    hasLoops: existsSync(`${path}/run.ts`),
    imports: names.filter((other) => source.includes(`from '../${other}/`)),
  };
});

/** The family and all that it builds on, in the order of the list. */
export function withFoundations(family: FamilyFolder): FamilyFolder[] {
  const needed = new Set([family.name]);
  // A set's iterator also visits what is added on the way.
  for (const name of needed) {
    for (const other of familyFolders[names.indexOf(name)]!.imports) needed.add(other);
  }
  return familyFolders.filter(({ name }) => needed.has(name));
}
