import { once } from 'node:events';
import { createReadStream, statSync } from 'node:fs';
import { createServer, type IncomingMessage, type RequestListener, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';

/** Sends a file, or the range of it that was asked for. `mostBytes` caps a range, as some servers do. */
export function sendFile(request: IncomingMessage, response: ServerResponse, path: string, mostBytes = Infinity): void {
  const { size } = statSync(path);
  const [range, first = '0', last] = /^bytes=(\d+)-(\d+)?$/.exec(request.headers.range ?? '') ?? [];
  const start = Number(first);
  const end = range ? Math.min(Number(last ?? size) + 1, size, start + mostBytes) : size;
  if (end <= start) {
    response.writeHead(range ? 416 : 200).end();
    return;
  }
  response.writeHead(range ? 206 : 200, {
    'Content-Length': end - start,
    'Accept-Ranges': 'bytes',
    ...(range && { 'Content-Range': `bytes ${start}-${end - 1}/${size}` }),
  });
  const stream = createReadStream(path, { start, end: end - 1 });
  stream.pipe(response);
  response.on('close', () => stream.destroy());
}

/** Serves on a free port. As 127.0.0.1, the server is another origin than as localhost. */
export async function listen(answer: RequestListener) {
  const server = createServer(answer);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = (): void => {
    server.close();
    server.closeAllConnections();
  };
  return { origin: `http://localhost:${(server.address() as AddressInfo).port}`, close };
}
