/** Writes the API reference into docs/reference, from the doc comments: a page for each entry. */
import { join } from 'node:path';
import type { DeclarationReflection } from 'typedoc';
import type { PluginOptions } from 'typedoc-plugin-markdown';
import { entries } from '../scripts/entries.js';

const inProject = (path: string): string => join(import.meta.dirname, '..', path);

const MARKDOWN_OPTIONS: PluginOptions = {
  entryFileName: 'index',
  hidePageHeader: true,
  useCodeBlocks: true,
  expandParameters: true,
  parametersFormat: 'table',
};

export async function writeReference(): Promise<void> {
  // Not at the top, where every start of Vite would wait for it.
  const { Application, ReflectionKind } = await import('typedoc');
  const typedoc = await Application.bootstrapWithPlugins({
    ...MARKDOWN_OPTIONS,
    name: 'API reference',
    router: 'module',
    plugin: ['typedoc-plugin-markdown', 'typedoc-plugin-missing-exports'],
    // The types that an export mentions, such as the sections of a config, stand on its page.
    ...{ placeInternalsInOwningModule: true },
    entryPoints: entries.map(({ source }) => inProject(source)),
    tsconfig: inProject('tsconfig.build.json'),
    out: inProject('docs/reference'),
    readme: 'none',
    groupOrder: ['Functions', 'Namespaces', 'Variables', 'Classes', '*'],
    disableSources: true,
    excludeExternals: true,
    // `npm run typecheck` does that, with the newer TypeScript.
    skipErrorChecking: true,
    logLevel: 'Warn',
  });
  const project = await typedoc.convert();
  if (!project) throw new Error('TypeDoc could not read the entries.');
  for (const module of project.getChildrenByKind(ReflectionKind.Module)) module.name = specifierOf(module);
  await typedoc.generateOutputs(project);
  if (typedoc.logger.hasErrors()) throw new Error('TypeDoc could not write the reference.');
}

/** TypeDoc names a module after its folder. Users know it by what they import. */
function specifierOf({ name }: DeclarationReflection): string {
  const entry = entries.find(({ source }) => source === `src/${name}/index.ts` || source === `src/${name}.ts`);
  return entry!.specifier;
}
