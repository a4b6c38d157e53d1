/** Takes code from the manual's pages, word for word. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHECKOUT } from './app.js';

export const readPage = (name: string): string => readFileSync(join(CHECKOUT, 'docs', name), 'utf8');

/** The code blocks in one language under a heading. */
export function blocks(page: string, heading: string, language: string): string[] {
  const sections = readPage(page).split(/^## /m);
  const section = sections.find((text) => text.startsWith(`${heading}\n`));
  if (!section) throw new Error(`${page} has no heading "${heading}".`);
  return [...section.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code);
}
