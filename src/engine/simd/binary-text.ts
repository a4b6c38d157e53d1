// WebAssembly as ASCII, a quarter smaller after gzip than base64, which hides repeated bytes. A byte is a digit in
// base 88; a large one has ' ' or '!' before it, for one or two more rounds of 88.

const BASE = 88;
const FIRST_DIGIT = 38;
const BEFORE_FIRST_PREFIX = 31;
/** Moves the commonest byte, the SIMD prefix 0xfd, to a single digit. */
const SHIFT = 3;

export function binaryToText(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => {
    const value = (byte + SHIFT) % 256;
    const prefix = value < BASE ? [] : [BEFORE_FIRST_PREFIX + Math.floor(value / BASE)];
    return String.fromCharCode(...prefix, FIRST_DIGIT + (value % BASE));
  }).join('');
}

export function textToBinary(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < FIRST_DIGIT) bytes[length] = BASE * (code - BEFORE_FIRST_PREFIX);
    else bytes[length++]! += code - FIRST_DIGIT - SHIFT;
  }
  return bytes.subarray(0, length);
}
