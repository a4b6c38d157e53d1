import { join } from 'node:path';
import type { Plugin } from 'vite';
import { startServer } from './server.js';

const STANDALONE = join(import.meta.dirname, '../../dist/standalone');

/** Each test has an empty cache, and fetching the source's hundreds of modules would take most of its time. */
const fromStandaloneBuild: Plugin = {
  name: 'from-standalone-build',
  config: () => ({
    resolve: {
      alias: [
        { find: /^melstream$/, replacement: join(STANDALONE, 'index.js') },
        { find: /^melstream\/(view|invert|learn|timbre)$/, replacement: join(STANDALONE, '$1.js') },
      ],
    },
  }),
};

/** Playwright's global setup: one server for all workers. */
export default async function setup() {
  const { origin, close } = await startServer([fromStandaloneBuild]);
  process.env.MELSTREAM_TEST_ORIGIN = origin;
  return close;
}
