/** What a reference made of a clip: see research/parity/oracles/common.py. The data are little-endian floats in base64. */
export interface Answer {
  dbPerUnit: number[];
  meanErrorScale?: number;
  matrices: Record<string, { shape: number[]; data: string }>;
}

export function encodeFloats(values: Float32Array): string {
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength).toString('base64');
}

export function decodeFloats(text: string): Float32Array {
  return new Float32Array(new Uint8Array(Buffer.from(text, 'base64')).buffer);
}
