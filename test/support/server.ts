import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { createServer, mergeConfig, type Plugin } from 'vite';
import demoConfig, { ISOLATION_HEADERS } from '../../vite.config.js';

const ROOT = join(import.meta.dirname, '../..');

/** The same address on the host name that is served without the isolation headers. */
export const withoutIsolation = (url: string): string => url.replace('//localhost:', '//127.0.0.1:');

const isolateLocalhost: Plugin = {
  name: 'isolate-localhost',
  configureServer({ middlewares }) {
    middlewares.use((request, response, next) => {
      if (request.headers.host?.startsWith('localhost:'))
        response.setHeaders(new Map(Object.entries(ISOLATION_HEADERS)));
      next();
    });
  },
};

/** Serves the whole project on a free port: the demo at /demo/ and test pages at /test/browser/. */
export async function startServer(plugins: Plugin[] = []) {
  const server = await createServer({
    ...mergeConfig(demoConfig, { plugins: [isolateLocalhost, ...plugins] }),
    configFile: false,
    root: ROOT,
    publicDir: false,
    cacheDir: join(ROOT, 'node_modules/.vite/test'),
    logLevel: 'warn',
    server: { host: '127.0.0.1', port: 0, watch: null, forwardConsole: false },
  });
  await server.listen();
  const { port } = server.httpServer!.address() as AddressInfo;
  return { origin: `http://localhost:${port}`, close: () => server.close() };
}
