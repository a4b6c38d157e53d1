import { type ByteSource, joinBytes } from '../decode/bytes.js';
import { freeAtOnce } from './free-at-once.js';

export const PAGE_BYTES = 2 ** 18;
const KEPT_PAGES = 16;
/** These are fetched while the page before them is decoded. */
const PAGES_AHEAD = 2;

const ignore = (): void => {};

/** What a Blob or a server offers. */
export interface RemoteFile extends Pick<ByteSource, 'size' | 'claimsMp3'> {
  /** For messages. */
  name: string;
  /** Exactly these bytes. */
  fetchBytes(start: number, end: number): Promise<Uint8Array>;
}

/** Serves the readers' many small reads from a few large ones. */
export class PagedFile implements ByteSource {
  readonly name: string;
  readonly size: number;
  readonly claimsMp3: boolean;
  readonly #remote: RemoteFile;
  readonly #lifetime: AbortSignal;
  /** By their numbers, with the least recently used first. */
  readonly #pages = new Map<number, Promise<Uint8Array>>();
  /** Nearly every read is of the same page as the one before. */
  #latest: { start: number; bytes: Uint8Array } = { start: 0, bytes: new Uint8Array(0) };

  constructor(remote: RemoteFile, lifetime: AbortSignal) {
    this.name = remote.name;
    this.size = remote.size;
    this.claimsMp3 = remote.claimsMp3;
    this.#remote = remote;
    this.#lifetime = lifetime;
  }

  read(start: number, length: number): Uint8Array | Promise<Uint8Array> {
    const end = Math.min(start + length, this.size);
    if (start < 0 || end <= start) return new Uint8Array(0);
    const latest = this.#latest;
    const isAtHand = start >= latest.start && end <= latest.start + latest.bytes.length;
    return isAtHand ? latest.bytes.subarray(start - latest.start, end - latest.start) : this.#readPages(start, end);
  }

  async *chunks(start: number, end: number, unit = 1): AsyncGenerator<Uint8Array> {
    const step = Math.ceil(PAGE_BYTES / unit) * unit;
    for (let at = start; at < end; at += step) yield this.read(at, Math.min(step, end - at));
  }

  releaseBefore(end: number): void {
    const number = Math.floor(end / PAGE_BYTES) - 1;
    this.#pages.get(number)?.then((bytes) => freeAtOnce([bytes]), ignore);
    this.#pages.delete(number);
  }

  async #readPages(start: number, end: number): Promise<Uint8Array> {
    const first = Math.floor(start / PAGE_BYTES);
    const last = Math.floor((end - 1) / PAGE_BYTES);
    const parts: Uint8Array[] = [];
    for (let number = first; number <= last; number++) {
      this.#lifetime.throwIfAborted();
      const page = this.#page(number);
      for (let ahead = number + 1; ahead <= number + PAGES_AHEAD && ahead * PAGE_BYTES < this.size; ahead++)
        this.#page(ahead);
      const pageStart = number * PAGE_BYTES;
      const bytes = await page;
      this.#latest = { start: pageStart, bytes };
      parts.push(bytes.subarray(Math.max(0, start - pageStart), end - pageStart));
    }
    return parts.length === 1 ? parts[0]! : joinBytes(parts);
  }

  #page(number: number): Promise<Uint8Array> {
    const start = number * PAGE_BYTES;
    const page = this.#pages.get(number) ?? this.#remote.fetchBytes(start, Math.min(start + PAGE_BYTES, this.size));
    // A page that was fetched ahead fails only whoever reads it.
    page.catch(ignore);
    this.#pages.delete(number);
    this.#pages.set(number, page);
    if (this.#pages.size > KEPT_PAGES) this.#pages.delete(this.#pages.keys().next().value!);
    return page;
  }
}
