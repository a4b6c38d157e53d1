/** The pages are plain Markdown, to be read in a repository too. These rules make VitePress read them the same way. */
import type { MarkdownRenderer } from 'vitepress';

const IS_ELSEWHERE = /^\w+:/;
const IS_PAGE_OR_PICTURE = /^[^#]*\.(md|png|svg)(#|$)|^#/;
const IS_IN_SOURCE = /(^|\/)src\//;

export function readPlainMarkdown(markdown: MarkdownRenderer): void {
  markdown.core.ruler.push('unlink-source-files', ({ tokens }) => {
    for (const { children } of tokens) unlinkSourceFiles(children ?? []);
  });
  // Vue would take {{ and }} for its own.
  const { rules } = markdown.renderer;
  rules.code_inline = (tokens, index) => `<code v-pre>${markdown.utils.escapeHtml(tokens[index]!.content)}</code>`;
}

/** The site has no source files, so a link to one becomes its text. */
function unlinkSourceFiles(tokens: ReturnType<MarkdownRenderer['parse']>): void {
  let isUnlinking = false;
  for (const token of tokens) {
    if (token.type === 'link_open') {
      const target = token.attrGet('href')!;
      isUnlinking = !IS_ELSEWHERE.test(target) && (IS_IN_SOURCE.test(target) || !IS_PAGE_OR_PICTURE.test(target));
    }
    if (isUnlinking && token.type.startsWith('link_')) token.type = 'text';
  }
}
