import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from '@playwright/test';
import { Marked } from 'marked';
import { gfmHeadingId } from 'marked-gfm-heading-id';
import { CHECKOUT } from './app.js';

const PAGES = readdirSync(join(CHECKOUT, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

const render = (page: string): string =>
  new Marked(gfmHeadingId()).parse(readFileSync(join(CHECKOUT, page), 'utf8'), { async: false });

const linksOf = (page: string): string[] =>
  [...render(page).matchAll(/<(?:a href|img src)="(?!https?:)([^"]+)"/g)].map(([, link]) => link);

function leadsSomewhere(page: string, link: string): boolean {
  const [path, heading] = decodeURI(link).split('#');
  const target = path ? join(dirname(page), path) : page;
  return existsSync(join(CHECKOUT, target)) && (!heading || render(target).includes(` id="${heading}"`));
}

test('every link in the manual leads to a file, and to a heading in it', () => {
  const broken = ['README.md', ...PAGES].flatMap((page) =>
    linksOf(page).flatMap((link) => (leadsSomewhere(page, link) ? [] : `${page}: ${link}`)),
  );
  expect(broken).toEqual([]);
});

test('the README links to every page', () => {
  expect(linksOf('README.md')).toEqual(expect.arrayContaining(PAGES));
});
