import { readdirSync, readFileSync } from 'node:fs';
import { slug } from 'github-slugger';
import { defineConfig } from 'vitepress';
import { readPlainMarkdown } from './markdown.js';
import { sidebar } from './sidebar.js';

const PROJECT = new URL('../..', import.meta.url);
const logo = `data:image/svg+xml;base64,${readFileSync(new URL('demo/common/logo.svg', PROJECT), 'base64')}`;
const otherFolders = readdirSync(PROJECT).filter((name) => name !== 'docs' && name !== 'README.md');

export default defineConfig({
  title: 'melstream',
  description: 'Speech, music and model features from live audio in the browser',
  head: [['link', { rel: 'icon', href: logo }]],
  // The pages keep their places, so that their links work here and in the repository alike.
  srcDir: '..',
  srcExclude: otherFolders.map((name) => `${name}/**`),
  rewrites: { 'README.md': 'index.md' },
  cacheDir: '../node_modules/.vite/manual',
  metaChunk: true,
  markdown: { html: false, anchor: { slugify: (heading) => slug(heading) }, config: readPlainMarkdown },
  vite: {
    configFile: false,
    // The project's HTML files are no part of the manual.
    optimizeDeps: { entries: [] },
    // The large chunk is the search index, which comes when a reader first searches.
    build: { chunkSizeWarningLimit: 4000 },
  },
  themeConfig: {
    logo,
    sidebar,
    outline: [2, 3],
    search: { provider: 'local' },
    // The demo is a site of its own, just above this one.
    nav: [{ text: 'Demo', link: '/../', target: '_self' }],
  },
});
