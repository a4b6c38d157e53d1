import { readFileSync } from 'node:fs';

/** One of the package's entries. */
export interface Entry {
  /** What an app imports, such as `melstream/view`. */
  specifier: string;
  /** Its last part, or `index` for the main entry. */
  name: string;
  /** Its TypeScript file, from the root of the checkout. */
  source: string;
}

const manifest = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));

/** The modules among the `exports` of package.json. The others are plain files, with no types. */
export const entries: Entry[] = Object.entries<string | { default: string }>(manifest.exports).flatMap(
  ([subpath, target]) => {
    if (typeof target === 'string') return [];
    return {
      specifier: subpath.replace('.', 'melstream'),
      name: subpath === '.' ? 'index' : subpath.slice('./'.length),
      source: target.default.replace(/^\.\/dist\/(.+)\.js$/, 'src/$1.ts'),
    };
  },
);

/** Those in dist/standalone. A page that has React has a bundler. */
export const standaloneEntries: Entry[] = entries.filter(({ name }) => name !== 'react');
