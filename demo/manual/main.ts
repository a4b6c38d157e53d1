// Shows the README and docs/ as they are in this checkout, so the demo's manual is always of its own version.
import { marked } from 'marked';
import { gfmHeadingId } from 'marked-gfm-heading-id';
import { attempt, find } from '../common/page.js';

/** The keys of both are this prefix, and then a path in the project. */
const TO_PROJECT = '../..';
const PAGES = import.meta.glob<string>(['../../README.md', '../../docs/**/*.md'], { query: '?raw', import: 'default' });
const IMAGES = import.meta.glob<string>('../../docs/images/*', { query: '?url', import: 'default', eager: true });

const article = find('article');

async function show(path: string): Promise<void> {
  const load = PAGES[TO_PROJECT + path];
  if (!load) throw new Error('The manual has no such page. Press Manual for its contents.');
  // Nothing in a template is fetched, so its images can be pointed the right way first.
  const template = document.createElement('template');
  template.innerHTML = await marked.use(gfmHeadingId()).parse(await load());
  const base = new URL(path, 'project:/');
  for (const link of template.content.querySelectorAll('a')) redirect(link, base);
  for (const image of template.content.querySelectorAll('img')) {
    image.src = IMAGES[TO_PROJECT + new URL(image.getAttribute('src')!, base).pathname] ?? image.src;
  }
  // What scrolls sideways must be within reach of the keyboard.
  for (const block of template.content.querySelectorAll<HTMLElement>('pre, table')) block.tabIndex = 0;
  article.replaceChildren(template.content);
  document.title = `${find('h1', article).textContent} · melstream`;
  document.getElementById(decodeURIComponent(location.hash.slice(1)))?.scrollIntoView();
}

/** A link to a file that the site does not have, such as source code, becomes its text. */
function redirect(link: HTMLAnchorElement, base: URL): void {
  const { protocol, pathname, hash } = new URL(link.getAttribute('href')!, base);
  if (protocol !== base.protocol) return;
  const image = IMAGES[TO_PROJECT + pathname];
  if (TO_PROJECT + pathname in PAGES) link.href = `?page=${pathname.slice(1)}${hash}`;
  else if (image) link.href = image;
  else link.replaceWith(...link.childNodes);
}

await attempt(() => show(`/${new URLSearchParams(location.search).get('page') ?? 'README.md'}`));
