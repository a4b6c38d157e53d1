import { refuse } from '../../config/check.js';
import type { Parameter } from '../nn/layer.js';
import type { StoredWeights } from './model.js';

const LARGEST_BYTE = 127;

export function storeWeights(parameters: readonly Parameter[]): StoredWeights[] {
  return parameters.map(({ values }) => {
    const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const scale = largest / LARGEST_BYTE;
    const characters = Array.from(values, (value) => String.fromCharCode(Math.round(value / scale) & 0xff));
    return { scale, bytes: btoa(characters.join('')) };
  });
}

/** Throws unless `stored` has an array of the right length for each parameter. */
export function restoreWeights(parameters: readonly Parameter[], stored: readonly StoredWeights[]): void {
  if (stored.length !== parameters.length) {
    refuse(`model.weights has ${stored.length} arrays, but this network needs ${parameters.length}.`);
  }
  for (const [index, { values }] of parameters.entries()) {
    const { scale, bytes } = stored[index]!;
    const path = `model.weights[${index}].bytes`;
    const signed = fromBase64(bytes, path);
    if (signed.length !== values.length) {
      refuse(`${path} holds ${signed.length} weights, but this network needs ${values.length}.`);
    }
    for (let at = 0; at < values.length; at++) values[at] = scale * signed[at]!;
  }
}

const FNV_OFFSET = 0x811c9dc5;
const FNV_PRIME = 0x01000193;

/** Tells two trained networks apart: the 32-bit FNV-1a hash of their weights' text. */
export function checksumOf(stored: readonly StoredWeights[]): number {
  let hash = FNV_OFFSET;
  for (const { bytes } of stored) {
    for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ bytes.charCodeAt(at), FNV_PRIME);
  }
  return hash >>> 0;
}

function fromBase64(text: string, path: string): Int8Array {
  let characters: string;
  try {
    characters = atob(text);
  } catch {
    refuse(`${path} is not base64.`);
  }
  const bytes = new Int8Array(characters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = characters.charCodeAt(at);
  return bytes;
}
