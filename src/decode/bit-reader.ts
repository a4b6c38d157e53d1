import { viewOf } from './bytes.js';

/** One read of 32 bits at a byte boundary holds at least this many from any position within its first byte. */
const WINDOW_BITS = 25;

/** Reads bits, the most significant first. It throws a RangeError within 4 bytes of the end, so pad the bytes. */
export class BitReader {
  readonly bytes: Uint8Array;
  /** In bits from the start. */
  position = 0;
  readonly #view: DataView;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.#view = viewOf(bytes);
  }

  /** Up to 50 bits. */
  unsigned(bits: number): number {
    if (bits > WINDOW_BITS) return this.unsigned(bits - WINDOW_BITS) * 2 ** WINDOW_BITS + this.unsigned(WINDOW_BITS);
    if (bits === 0) return 0;
    const value = this.#peek() >>> (32 - bits);
    this.position += bits;
    return value;
  }

  /** In two's complement. */
  signed(bits: number): number {
    if (bits === 0) return 0;
    if (bits > WINDOW_BITS) return this.signed(bits - WINDOW_BITS) * 2 ** WINDOW_BITS + this.unsigned(WINDOW_BITS);
    const value = this.#peek() >> (32 - bits);
    this.position += bits;
    return value;
  }

  /** The number of zeros before the next one, which is read too. */
  unary(): number {
    const start = this.position;
    while (this.#peek() === 0) this.position += WINDOW_BITS;
    this.position += Math.clz32(this.#peek()) + 1;
    return this.position - start - 1;
  }

  /** Fills `output` from `start` to `end` with signed Rice codes: a unary quotient, then `parameter` more bits. */
  rice(parameter: number, output: Float64Array, start: number, end: number): void {
    const view = this.#view;
    const mask = (1 << parameter) - 1;
    let position = this.position;
    for (let at = start; at < end; at++) {
      const window = view.getInt32(position >>> 3) << (position & 7);
      const quotient = Math.clz32(window);
      const length = quotient + 1 + parameter;
      let folded: number;
      if (length <= WINDOW_BITS) {
        folded = (quotient << parameter) | ((window >>> (32 - length)) & mask);
        position += length;
      } else {
        this.position = position;
        folded = (this.unary() << parameter) | this.unsigned(parameter);
        position = this.position;
      }
      // 0, 1, 2, 3… stand for 0, −1, 1, −2…
      output[at] = (folded >>> 1) ^ -(folded & 1);
    }
    this.position = position;
  }

  skipToByte(): void {
    this.position = (this.position + 7) & ~7;
  }

  #peek(): number {
    return this.#view.getInt32(this.position >>> 3) << (this.position & 7);
  }
}
