import type { Connect, Plugin } from 'vite';

/** Sends `/music` to `/music/`, as a static host would. Vite's own servers answer 404. */
export function addSlash(folders: readonly string[]): Plugin {
  const redirectUnder =
    (base: string): Connect.NextHandleFunction =>
    (request, response, next) => {
      const { pathname, search } = new URL(request.url!, 'http://localhost');
      if (!folders.some((folder) => pathname === base + folder)) return next();
      response.writeHead(302, { Location: `${pathname}/${search}` }).end();
    };
  return {
    name: 'add-slash',
    configureServer: ({ config, middlewares }) => void middlewares.use(redirectUnder(config.base)),
    configurePreviewServer: ({ config, middlewares }) => void middlewares.use(redirectUnder(config.base)),
  };
}
