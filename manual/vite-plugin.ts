/** Serves and builds the manual as a part of the demo's site, under manual/. */
import { join } from 'node:path';
import type { Connect, Plugin, ResolvedConfig, ViteDevServer } from 'vite';
import { writeReference } from './reference.js';

/** VitePress's links are absolute, so under a sub-path the site must be built with `--base`. */
const baseOf = ({ base }: ResolvedConfig): string => `${base.startsWith('/') ? base : '/'}manual/`;

async function loadVitePress(): Promise<typeof import('vitepress')> {
  await writeReference();
  return import('vitepress');
}

export async function buildManual(outDir: string, base: string): Promise<void> {
  const { build } = await loadVitePress();
  await build(import.meta.dirname, { outDir, base });
}

async function startManual({ config, httpServer }: ViteDevServer): Promise<Connect.NextHandleFunction> {
  const { createServer } = await loadVitePress();
  const options = { base: baseOf(config), middlewareMode: true, headers: config.server.headers };
  const server = await createServer(import.meta.dirname, options);
  httpServer?.once('close', () => server.close());
  return server.middlewares;
}

export function manual(): Plugin {
  let config: ResolvedConfig;
  return {
    name: 'manual',
    configResolved(resolved) {
      config = resolved;
    },
    configureServer(server) {
      // It takes seconds to start, so it waits for its first reader.
      let starting: Promise<Connect.NextHandleFunction> | undefined;
      server.middlewares.use((request, response, next) => {
        if (!request.url?.startsWith(baseOf(config))) return next();
        starting ??= startManual(server);
        starting.then((serve) => serve(request, response, next), next);
      });
    },
    writeBundle: ({ dir }) => buildManual(join(dir!, 'manual'), baseOf(config)),
  };
}
