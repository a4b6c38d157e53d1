/** A file, read a piece at a time: from a disk, a Blob or a server. */
export interface ByteSource {
  readonly size: number;
  /** Whether its name or media type says that it is MP3. */
  readonly claimsMp3: boolean;
  /** `length` bytes, or as many as the file has from `start` on. They stay valid, and must not be changed. */
  read(start: number, length: number): Uint8Array | Promise<Uint8Array>;
  /** The bytes from `start` to `end`, in pieces that are a multiple of `unit` long. Each is valid until the next. */
  chunks(start: number, end: number, unit?: number): Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
  /** Says that nothing read so far from before `end` is still in use, so that its memory may be freed. */
  releaseBefore?(end: number): void;
}

/** Far below any engine's limit on the arguments of a call. */
const CHARACTERS_AT_ONCE = 4096;

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** One character for each byte, so that a format's markers can be matched as strings. */
export function charactersOf(bytes: Uint8Array, start = 0, end = bytes.length): string {
  let characters = '';
  for (let at = start; at < end; at += CHARACTERS_AT_ONCE) {
    const piece = bytes.subarray(at, Math.min(end, at + CHARACTERS_AT_ONCE));
    characters += Reflect.apply(String.fromCharCode, undefined, piece);
  }
  return characters;
}

export function startsWith(bytes: Uint8Array, marker: string): boolean {
  for (let at = 0; at < marker.length; at++) if (bytes[at] !== marker.charCodeAt(at)) return false;
  return true;
}

export async function hasMarker(file: ByteSource, start: number, marker: string): Promise<boolean> {
  return startsWith(await file.read(start, marker.length), marker);
}

/** A whole number with no sign, the most significant byte first. */
export function bigEndian(bytes: Uint8Array, start: number, length: number): number {
  let value = 0;
  for (let at = start; at < start + length; at++) value = value * 256 + (bytes[at] ?? 0);
  return value;
}

/** The parts in one new array. Zeros fill it up to `leastLength`. */
export function joinBytes(parts: readonly Uint8Array[], leastLength = 0): Uint8Array<ArrayBuffer> {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const whole = new Uint8Array(Math.max(length, leastLength));
  let end = 0;
  for (const part of parts) {
    whole.set(part, end);
    end += part.length;
  }
  return whole;
}
