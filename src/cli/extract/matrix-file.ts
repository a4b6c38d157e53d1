import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import type { Encoder } from './formats.js';

const BUFFER_VALUES = 2 ** 16;

/** Making a buffer costs more than filling it with a short clip's frames, so closed files hand theirs on. */
const spareBuffers: Float32Array[] = [];

const toBytes = (part: string | Uint8Array): Uint8Array => (typeof part === 'string' ? Buffer.from(part) : part);

/** Writes a feature's frames as they come, through a buffer of fixed size. */
export class MatrixFile {
  readonly #descriptor: number;
  readonly #encoder: Encoder;
  readonly #width: number;
  readonly #buffer: Float32Array;
  #bufferedValues = 0;
  #writtenFrames = 0;

  constructor(path: string, encoder: Encoder, width: number) {
    this.#descriptor = openSync(path, 'w');
    this.#encoder = encoder;
    this.#width = width;
    const spare = spareBuffers.pop();
    this.#buffer = spare && spare.length >= width ? spare : new Float32Array(Math.max(BUFFER_VALUES, width));
  }

  append(frame: Float32Array): void {
    if (this.#bufferedValues + this.#width > this.#buffer.length) this.#drain();
    this.#buffer.set(frame, this.#bufferedValues);
    this.#bufferedValues += this.#width;
  }

  finish(): void {
    const frames = this.#writtenFrames + this.#bufferedValues / this.#width;
    const header = toBytes(this.#encoder.header(frames));
    const rest = [toBytes(this.#bufferedRows()), toBytes(this.#encoder.footer(frames))];
    // A short clip is written in one call.
    const isShort = this.#writtenFrames === 0;
    writeFileSync(this.#descriptor, Buffer.concat(isShort ? [header, ...rest] : rest));
    if (!isShort) writeSync(this.#descriptor, header, 0, header.length, 0);
  }

  close(): void {
    spareBuffers.push(this.#buffer);
    closeSync(this.#descriptor);
  }

  #bufferedRows(): string | Uint8Array {
    return this.#encoder.rows(this.#buffer.subarray(0, this.#bufferedValues), this.#writtenFrames);
  }

  #drain(): void {
    if (this.#writtenFrames === 0) writeFileSync(this.#descriptor, this.#encoder.header(0));
    writeFileSync(this.#descriptor, this.#bufferedRows());
    this.#writtenFrames += this.#bufferedValues / this.#width;
    this.#bufferedValues = 0;
  }
}
