/**
 * A cyclic redundancy check of `bits` bits, as FLAC and Ogg use them: from zero, the most significant bit first. The
 * result takes the bytes from `start` to `end`, and optionally the check of those before them.
 */
export function createCrc(bits: number, polynomial: number) {
  // The register is kept in the top bits of 32, so that one loop serves every width.
  const spare = 32 - bits;
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let register = byte << 24;
    for (let bit = 0; bit < 8; bit++) register = (register << 1) ^ (register < 0 ? polynomial << spare : 0);
    return register;
  });
  return (bytes: Uint8Array, start: number, end: number, before = 0): number => {
    let register = before << spare;
    for (let at = start; at < end; at++) register = (register << 8) ^ table[(register >>> 24) ^ bytes[at]!]!;
    return register >>> spare;
  };
}
