import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { FAMILIES, type FamilyName } from '../src/features/index.js';

/** What the build must know of a family's folder. */
export interface FamilyFolder {
  name: FamilyName;
  path: string;
  /** Whether its `options.ts` exports `options`. */
  hasOptions: boolean;
  /** Whether it has a `run.ts`. */
  hasLoops: boolean;
  /** Whether a page may ask for it by itself, and not only as the foundation of another. */
  isDownload: boolean;
  /** The other families that its files import from, and its companion. */
  imports: FamilyName[];
}

/** Presets turn the log energy on and off, and it is too small for a request of its own. */
const COMPANIONS: Partial<Record<FamilyName, FamilyName>> = { mel: 'log-energy' };

/** The spectrum comes with the page, and a companion with its family. */
const NO_DOWNLOAD = ['spectrum', ...Object.values(COMPANIONS)];

const names = Object.keys(FAMILIES) as FamilyName[];

export const familyFolders: FamilyFolder[] = names.map((name) => {
  const path = `src/features/${name}`;
  const files = readdirSync(path).filter((file) => file.endsWith('.ts'));
  const source = files.map((file) => readFileSync(`${path}/${file}`, 'utf8')).join('\n');
  return {
    name,
    path,
    hasOptions: /^export const options\b/m.test(readFileSync(`${path}/options.ts`, 'utf8')),
    hasLoops: existsSync(`${path}/run.ts`),
    isDownload: !NO_DOWNLOAD.includes(name) && Object.values(FAMILIES[name]).flat().length > 0,
    imports: names.filter((other) => source.includes(`from '../${other}/`) || other === COMPANIONS[name]),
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
