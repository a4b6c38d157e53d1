import { isA } from '../config/check.js';

/** React tells no one when a child fills or changes a ref, so what follows one looks this often. */
export const REF_POLL_MS = 50;

/** A value, or the `useRef` that will hold it. Either may be empty for now. */
export type MaybeRef<T> =
  | T
  | {
      /** The value, once React has set it. */
      readonly current: T | null | undefined;
    }
  | null
  | undefined;

export function isRef(value: unknown): value is { current: unknown } {
  return isPlain(value) && 'current' in value;
}

/** React fills its refs after rendering, so this is for effects and event handlers. */
export function readRef<T>(value: MaybeRef<T>): T | undefined {
  return ((isRef(value) ? value.current : value) as T | null | undefined) ?? undefined;
}

/** Each render makes its literals afresh, so arrays and plain objects are compared by their contents. */
export function isSame(first: unknown, second: unknown): boolean {
  if (Object.is(first, second)) return true;
  if (Array.isArray(first) && Array.isArray(second)) {
    return first.length === second.length && first.every((item, index) => isSame(item, second[index]));
  }
  if (isA('URL', first) && isA('URL', second)) return String(first) === String(second);
  if (!isPlain(first) || !isPlain(second)) return false;
  return Object.keys({ ...first, ...second }).every((key) => isSame(first[key], second[key]));
}

function isPlain(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}
