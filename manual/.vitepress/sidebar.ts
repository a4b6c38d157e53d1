import { readFileSync } from 'node:fs';
import { marked, type Token, type Tokens } from 'marked';
import type { DefaultTheme } from 'vitepress';
import { entries } from '../../scripts/entries.js';

function linkIn([firstCell]: Tokens.TableCell[]): DefaultTheme.SidebarItem {
  const { text, href } = firstCell!.tokens.find(({ type }) => type === 'link') as Tokens.Link;
  return { text: marked.parseInline(text, { async: false }), link: `/${href}` };
}

/** The README's tables under "Manual" are the one list of pages. Each follows a heading, which names its group. */
function readContents(): DefaultTheme.SidebarItem[] {
  const readme = readFileSync(new URL('../../README.md', import.meta.url), 'utf8');
  const tokens: Token[] = marked.lexer(readme.slice(readme.indexOf('\n## Manual\n')));
  const groups: DefaultTheme.SidebarItem[] = [];
  let heading = '';
  for (const token of tokens) {
    if (token.type === 'heading') heading = token.text;
    if (token.type === 'table') groups.push({ text: heading, items: token.rows.map(linkIn) });
  }
  return groups;
}

const reference: DefaultTheme.SidebarItem = {
  text: 'API reference',
  items: entries.map(({ specifier, name }) => ({ text: specifier, link: `/docs/reference/melstream/${name}.md` })),
};

export const sidebar: DefaultTheme.SidebarItem[] = [...readContents(), reference];
