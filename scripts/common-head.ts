import { readFile } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { normalizePath, type Plugin } from 'vite';

const DEMO = join(import.meta.dirname, '../demo');
const MARK = '<!-- common/head.html -->';

/** Puts demo/common/head.html where a page has the mark. In it, `{demo}` is the way from that page to the demo's root. */
export function commonHead(): Plugin {
  return {
    name: 'common-head',
    transformIndexHtml: {
      // Before Vite looks for the page's scripts and styles.
      order: 'pre',
      async handler(html, { filename }) {
        const head = await readFile(join(DEMO, 'common/head.html'), 'utf8');
        const way = normalizePath(relative(dirname(filename), DEMO)) || '.';
        return html.replace(MARK, head.replaceAll('{demo}', way));
      },
    },
  };
}
