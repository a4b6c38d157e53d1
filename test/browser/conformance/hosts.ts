import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { json, text } from 'node:stream/consumers';
import { build } from 'vite';
import demoConfig, { ISOLATION_HEADERS } from '../../../vite.config.js';
import { humFile, wavFile } from '../live/hum.js';

/** The first folder of a path picks the headers. */
const HOSTS = {
  isolated: ISOLATION_HEADERS,
  plain: {},
  strict: { ...ISOLATION_HEADERS, 'Content-Security-Policy': "default-src 'self'" },
  'strict-wasm': { 'Content-Security-Policy': "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'" },
};

const PAGE =
  '<!doctype html><meta charset="utf-8"><title>melstream</title><script type="module" src="main.js"></script>';

/** Builds pages' scripts as an app's bundler would, so that they owe nothing to a development server. */
export async function bundle(input: Record<string, string>): Promise<Map<string, string>> {
  const { output } = await build({
    configFile: false,
    logLevel: 'warn',
    base: './',
    publicDir: false,
    resolve: demoConfig.resolve,
    build: {
      write: false,
      minify: false,
      modulePreload: false,
      target: 'es2022',
      rolldownOptions: { input, output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' } },
    },
  });
  const files = new Map(output.map(({ fileName, code }) => [fileName, code]));
  return files.set('worklet.js', readFileSync(join(import.meta.dirname, '../../../dist/worklet.js'), 'utf8'));
}

const WASM_PROBE = `try {
  new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0)));
  registerProcessor('wasm-probe', class extends AudioWorkletProcessor { process() {} });
} catch {}`;

export async function bundleSuite(): Promise<Map<string, string>> {
  const page = join(import.meta.dirname, 'page');
  const files = await bundle({ main: join(page, 'main.ts'), worker: join(page, 'worker.ts') });
  return files.set('wasm-probe.js', WASM_PROBE);
}

/** Sounds for an element. As 127.0.0.1, the server is another origin than the page's. */
async function sendMedia(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { pathname, search } = new URL(request.url, 'http://localhost');
  if (pathname === '/media/redirect') {
    response.writeHead(302, { Location: `http://127.0.0.1:${request.socket.localPort}/media/hum.wav` }).end();
    return;
  }
  const file = { '/media/hum.wav': () => humFile(2), '/media/silence.wav': () => wavFile(2, 8000, () => 0) }[
    pathname
  ]?.();
  if (!file) {
    response.writeHead(404).end();
    return;
  }
  const cors = search === '?cors' && { 'Access-Control-Allow-Origin': '*' };
  // WebKit asks for a range when an element loops, and gives up on the media if it gets the whole file.
  const [range, first = 0, last = file.size - 1] = /^bytes=(\d+)-(\d+)?$/.exec(request.headers.range ?? '') ?? [];
  const part = Buffer.from(await file.slice(Number(first), Number(last) + 1).arrayBuffer());
  response.writeHead(range ? 206 : 200, {
    'Content-Type': file.type,
    'Content-Length': part.length,
    'Accept-Ranges': 'bytes',
    ...(range && { 'Content-Range': `bytes ${first}-${last}/${file.size}` }),
    ...cors,
  });
  response.end(part);
}

/** Serves a page that runs main.js, on each kind of host. Its results go to `receive`, which answers them. */
export async function serve(files: Map<string, string>, receive = (_report): string => '', onProgress = (_text) => {}) {
  const server = createServer(async (request, response) => {
    const [, host, name] = new URL(request.url, 'http://localhost').pathname.split('/');
    const send = (type: string, body: string) =>
      response.writeHead(200, { ...HOSTS[host], 'Content-Type': type }).end(body);
    if (host === 'media') await sendMedia(request, response);
    else if (name === 'progress') response.end(onProgress(await text(request)));
    else if (name === 'results') send('text/plain', receive(await json(request)));
    else if (name === '') send('text/html', PAGE);
    else if (files.has(name)) send('text/javascript', files.get(name));
    else response.writeHead(404).end();
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return { origin: `http://localhost:${(server.address() as AddressInfo).port}`, close };
}

/** The pattern in the environment's `CASES` picks cases by name. */
const withChosenCases = (variant: string): string =>
  process.env.CASES ? `${variant}&only=${encodeURIComponent(process.env.CASES)}` : variant;

/**
 * Each is one run of the suite, and `expect` is what `info` must then say. The slow `stalls` run once for each way of
 * waking a reader, and the `media` cases of streams and elements once. A `brief` run has only the cases that a host can
 * affect. Chromium runs these for every change: all cases on both transports, and the hosts that forbid something.
 */
export const MAIN_VARIANTS = [
  '/plain/?expect=messages,simd&stalls&media',
  '/isolated/?expect=shared-memory,simd&stalls',
  '/strict/?expect=shared-memory,js&workletUrl=worklet.js&brief',
  '/strict-wasm/?expect=messages,simd&workletUrl=worklet.js&brief',
].map(withChosenCases);

/** The full matrix, which every engine runs for a release. */
export const ALL_VARIANTS = [
  ...MAIN_VARIANTS,
  withChosenCases('/isolated/?expect=shared-memory,js&kernel=js&noWaitAsync&stalls'),
  withChosenCases('/isolated/?expect=messages,js&kernel=js&transport=messages'),
];

/** What the other engines run for every change, one case at a time. `control` adds the life cycle's cases. */
export const SHORT_VARIANTS = [
  '/isolated/?expect=shared-memory,simd&serial&brief&control',
  '/plain/?expect=messages,simd&serial&brief',
].map(withChosenCases);

/** For an engine that has no SharedArrayBuffer, even on an isolated page. */
export const NO_SHARED_MEMORY_VARIANT = withChosenCases('/isolated/?expect=messages,simd&brief');
