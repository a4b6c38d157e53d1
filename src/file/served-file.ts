// A file at a URL: in pieces if its server takes ranges, and otherwise as one download, which the browser may keep on disk.
import { joinBytes } from '../decode/bytes.js';
import { MelstreamError } from '../errors.js';
import { claimsMp3, openBlob } from './blob-file.js';
import { PAGE_BYTES, type RemoteFile } from './paged-file.js';

const PARTIAL_CONTENT = 206;
/** The answer to any range of an empty file. */
const RANGE_NOT_SATISFIABLE = 416;

/** The requests for one URL, with each failure explained. */
class Download {
  /** Without the query, which may hold a key. */
  readonly name: string;
  readonly #url: URL;
  readonly #signal: AbortSignal;

  constructor(url: URL, signal: AbortSignal) {
    this.name = isHttp(url) ? url.origin + url.pathname : `The ${url.protocol} URL`;
    this.#url = url;
    this.#signal = signal;
  }

  async request(range?: [start: number, end: number]): Promise<Response> {
    const headers = range && { Range: `bytes=${range[0]}-${range[1] - 1}` };
    const response = await fetch(this.#url, { headers, signal: this.#signal }).catch((cause) =>
      this.fail(`could not be fetched. ${this.#likelyRemedy()}`, cause),
    );
    if (response.ok || (range && response.status === RANGE_NOT_SATISFIABLE)) return response;
    return this.fail(`could not be fetched: its server answered ${response.status}. Check the address.`);
  }

  /** Waits for a response's body. */
  receive<Body>(body: Promise<Body>): Promise<Body> {
    return body.catch((cause) => this.fail('broke off while it was fetched. Check the network, and try again.', cause));
  }

  fail(what: string, cause?: unknown): never {
    throw new MelstreamError('download-failed', `${this.name} ${what}`, { cause });
  }

  /** A browser does not tell a page why a request failed. */
  #likelyRemedy(): string {
    if (this.#url.protocol === 'blob:') return 'It may have been revoked. Pass the Blob itself.';
    if (!isHttp(this.#url)) return 'Pass a File, a Blob, or an http or https URL.';
    if (this.#url.origin === globalThis.location?.origin) return 'Check the network.';
    return 'It is of another origin, so its server must send Access-Control-Allow-Origin (CORS). Also check the network.';
  }
}

const isHttp = ({ protocol }: URL): boolean => protocol === 'http:' || protocol === 'https:';

/** Where a response's bytes lie. Another origin's server must expose the header. */
function rangeOf({ status, headers }: Response): { start: number; size: number } | undefined {
  const [, start, size] = /^bytes (\d+)-\d+\/(\d+)$/.exec(headers.get('Content-Range') ?? '') ?? [];
  return status === PARTIAL_CONTENT && size ? { start: Number(start), size: Number(size) } : undefined;
}

function openRanges(download: Download, first: Response, size: number): RemoteFile {
  const modified = first.headers.get('Last-Modified');
  let unread: Response | undefined = first;

  async function fetchFrom(start: number, end: number): Promise<Uint8Array> {
    const atHand = start === 0 ? unread : undefined;
    if (atHand) unread = undefined;
    const response = atHand ?? (await download.request([start, end]));
    const range = rangeOf(response);
    const isSameFile =
      range?.start === start && range.size === size && response.headers.get('Last-Modified') === modified;
    const bytes = isSameFile ? new Uint8Array(await download.receive(response.arrayBuffer())) : undefined;
    if (!bytes?.length) return download.fail('changed on its server while it was read. Try again.');
    return bytes.subarray(0, end - start);
  }

  return {
    name: download.name,
    size,
    claimsMp3: claimsMp3(download.name, first.headers.get('Content-Type')),
    async fetchBytes(start, end) {
      // A server may send less than it was asked for.
      const parts: Uint8Array[] = [];
      for (let at = start; at < end; at += parts.at(-1)!.length) parts.push(await fetchFrom(at, end));
      return parts.length === 1 ? parts[0]! : joinBytes(parts);
    },
  };
}

export async function openUrl(url: URL, signal: AbortSignal): Promise<RemoteFile> {
  const download = new Download(url, signal);
  const first = await download.request(isHttp(url) ? [0, PAGE_BYTES] : undefined);
  const range = rangeOf(first);
  if (range) return openRanges(download, first, range.size);
  const isWhole = first.status !== PARTIAL_CONTENT && first.status !== RANGE_NOT_SATISFIABLE;
  const whole = isWhole ? first : await download.request();
  return openBlob(await download.receive(whole.blob()), download.name);
}
