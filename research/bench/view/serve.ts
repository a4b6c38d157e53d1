import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { basename, join } from 'node:path';
import { ISOLATION_HEADERS } from '../../../vite.config.js';

export const THIS_CHECKOUT = join(import.meta.dirname, '../../..');

/** Serves this folder under /CHECKOUT/, and that checkout's standalone build under /CHECKOUT/library/. */
export async function startServer(checkouts: Record<string, string>) {
  const server = createServer(async ({ url }, response) => {
    const [, checkout, place] = url.split('/');
    const folder = place === 'library' ? join(checkouts[checkout], 'dist/standalone') : import.meta.dirname;
    const isScript = url.endsWith('.js');
    const body = isScript ? await readFile(join(folder, basename(url))) : '<!doctype html><body>';
    response.writeHead(200, { ...ISOLATION_HEADERS, 'content-type': isScript ? 'text/javascript' : 'text/html' });
    response.end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}
