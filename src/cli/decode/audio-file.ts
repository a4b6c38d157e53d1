import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { refuseInput } from '../../config/check.js';
import type { ByteSource } from '../../decode/bytes.js';
import { kindOf, SIGNATURE_BYTES } from '../../decode/signature.js';
import { TAG_HEAD_BYTES, tagBytes } from '../../decode/tags.js';
import { systemPath } from '../file-names.js';

/** A short clip fits in this, so it costs one call to the system. */
const WINDOW_BYTES = 2 ** 17;

/** An open file, read a piece at a time. */
export class AudioFile implements ByteSource {
  readonly path: string;
  readonly size: number;
  /** The end of the latest read from the disk, as a measure of progress. */
  position = 0;
  readonly #descriptor: number;
  #window: Buffer = Buffer.alloc(0);
  #windowStart = 0;

  constructor(path: string) {
    this.path = path;
    this.#descriptor = openSync(systemPath(path), 'r');
    this.size = fstatSync(this.#descriptor).size;
  }

  get claimsMp3(): boolean {
    return /\.mp3$/i.test(this.path);
  }

  /** `length` bytes, or as many as the file has from `start` on. They stay valid, and must not be changed. */
  read(start: number, length: number): Buffer {
    const end = Math.min(start + length, this.size);
    if (start < 0 || end <= start) return Buffer.alloc(0);
    if (!this.#holds(start, end)) {
      const windowEnd = Math.min(Math.max(end, start + WINDOW_BYTES), this.size);
      this.#window = this.#fill(Buffer.allocUnsafe(windowEnd - start), start);
      this.#windowStart = start;
    }
    return this.#window.subarray(start - this.#windowStart, end - this.#windowStart);
  }

  /** The same bytes as text, one character for each. */
  text(start: number, length: number): string {
    return this.read(start, length).toString('latin1');
  }

  /** Whether a known kind of audio file starts after any tags. */
  startsLikeAudio(): boolean {
    for (let at = 0; ; ) {
      const bytes = tagBytes(this.read(at, TAG_HEAD_BYTES));
      if (bytes === 0) return kindOf(this.read(at, SIGNATURE_BYTES)) !== undefined;
      at += bytes;
    }
  }

  /** The bytes from `start` to `end`, in pieces that are a multiple of `unit` long. Each is valid until the next. */
  *chunks(start: number, end: number, unit = 1): Generator<Buffer> {
    if (this.#holds(start, end)) {
      yield this.read(start, end - start);
      return;
    }
    const buffer = Buffer.allocUnsafeSlow(Math.ceil(WINDOW_BYTES / unit) * unit);
    for (let at = start; at < end; at += buffer.length) yield this.#fill(buffer.subarray(0, end - at), at);
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #holds(start: number, end: number): boolean {
    return start >= this.#windowStart && end <= this.#windowStart + this.#window.length;
  }

  #fill(bytes: Buffer, start: number): Buffer {
    for (let filled = 0; filled < bytes.length; ) {
      const count = readSync(this.#descriptor, bytes, filled, bytes.length - filled, start + filled);
      if (count === 0) refuseInput('The file shrank while it was being read. Run again when nothing is writing to it.');
      filled += count;
    }
    this.position = start + bytes.length;
    return bytes;
  }
}
