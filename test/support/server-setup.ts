import { join } from 'node:path';
import type { Plugin } from 'vite';
import { standaloneEntries } from '../../scripts/entries.js';
import { startServer } from './server.js';

const STANDALONE = join(import.meta.dirname, '../../dist/standalone');

/** Each test has an empty cache, and fetching the source's hundreds of modules would take most of its time. */
const fromStandaloneBuild: Plugin = {
  name: 'from-standalone-build',
  config: () => ({
    resolve: {
      alias: standaloneEntries.map(({ specifier, name }) => ({
        find: new RegExp(`^${specifier}$`),
        replacement: join(STANDALONE, `${name}.js`),
      })),
    },
  }),
};

/** Playwright's global setup: one server for all workers. */
export default async function setup() {
  const { origin, close } = await startServer([fromStandaloneBuild]);
  process.env.MELSTREAM_TEST_ORIGIN = origin;
  return close;
}
