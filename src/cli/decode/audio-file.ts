import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { refuseInput } from '../../config/check.js';

const CHUNK_BYTES = 2 ** 16;

/** A stretch of decoded audio in ±1. */
export interface AudioBlock {
  channelData: Float32Array[];
  sampleRate: number;
}

export function rejectDamaged(evidence: string): never {
  refuseInput(`The file is damaged or cut short: ${evidence}. Fetch it again, or re-encode what is left of it.`);
}

/** An open file, read a piece at a time. */
export class AudioFile {
  readonly path: string;
  readonly size: number;
  /** How far `chunks` has come, in bytes. */
  position = 0;
  readonly #descriptor: number;

  constructor(path: string) {
    this.path = path;
    this.#descriptor = openSync(path, 'r');
    this.size = fstatSync(this.#descriptor).size;
  }

  /** `length` bytes, or as many as the file has from `start` on. */
  read(start: number, length: number): Buffer {
    const bytes = Buffer.alloc(Math.max(0, Math.min(length, this.size - start)));
    if (bytes.length > 0 && readSync(this.#descriptor, bytes, 0, bytes.length, start) < bytes.length) {
      refuseInput('The file shrank while it was being read. Run again when nothing is writing to it.');
    }
    return bytes;
  }

  hasText(start: number, text: string): boolean {
    return start >= 0 && this.read(start, text.length).toString('latin1') === text;
  }

  /** The bytes from `start` to `end`, in pieces that are a multiple of `unit` long. */
  *chunks(start: number, end: number, unit = 1): Generator<Buffer> {
    const step = Math.ceil(CHUNK_BYTES / unit) * unit;
    for (let at = start; at < end; at += step) {
      this.position = Math.min(at + step, end);
      yield this.read(at, this.position - at);
    }
  }

  close(): void {
    closeSync(this.#descriptor);
  }
}
