// The recipes are taken from the manual itself, so that what is measured is what users copy.
import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';

const MANUAL = new URL('../../../docs/keyword.md', import.meta.url);

/** The heading of each model's recipe. */
export const HEADINGS = {
  voice: 'A stateful model: FireRedVAD',
  keywords: 'A keyword classifier: DS-CNN',
  alexa: 'A wake word: microWakeWord',
};
export type ModelName = keyof typeof HEADINGS;

/** A recipe's own lines, and the names that it imports or declares. */
export function readRecipe(model: ModelName): { lines: string[]; names: string[] } {
  const section = readFileSync(MANUAL, 'utf8').split(`## ${HEADINGS[model]}`)[1]!;
  const block = section.match(/```ts\n(.*?)```/s)![1]!;
  const [imports, declarations, body] = block.trim().split('\n\n') as [string, string, string];
  const declared = [...declarations.matchAll(/^declare (?:const|function) (\w+)/gm)].map(([, name]) => name!);
  return { lines: body.split('\n'), names: [...imports.match(/\{ (.*) \}/)![1]!.split(', '), ...declared] };
}

/** Serves each recipe at /recipes/NAME.ts, as a function of those names. */
export const serveRecipes: Plugin = {
  name: 'recipes',
  resolveId: (id) => (id.startsWith('/recipes/') ? id : undefined),
  load(id) {
    const model = id.match(/^\/recipes\/(\w+)\.ts/)?.[1];
    if (!model) return undefined;
    const { lines, names } = readRecipe(model as ModelName);
    return `export default async function ({ ${names} }) {\n${lines.join('\n')}\n}`;
  },
};
