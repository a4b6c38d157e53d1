type NumberArray = Float32Array | Float64Array | Int32Array;
type NumberArrayType = new (buffer: ArrayBuffer, byteOffset: number, length: number) => NumberArray;

const CACHE_LINE_BYTES = 64;
/** Room after each buffer for a vector that runs over its end. */
const OVERRUN_BYTES = 16;

/** A copy of `value`, which is plain data, with each typed array in it replaced. */
function mapArrays<T>(value: T, replace: (array: NumberArray) => NumberArray): T {
  if (ArrayBuffer.isView(value)) return replace(value as unknown as NumberArray) as T;
  if (Array.isArray(value)) return value.map((item) => mapArrays(item, replace)) as T;
  if (typeof value !== 'object' || value === null) return value;
  const copy: Record<string, unknown> = {};
  for (const [key, field] of Object.entries(value)) copy[key] = mapArrays(field, replace);
  return copy as T;
}

/** Gives each array of a plan a place in one block of memory. Arrays that shared a buffer still do. */
export class Heap<T> {
  readonly #plan: T;
  readonly #addresses = new Map<ArrayBufferLike, number>();
  /** Where the heap ends. */
  readonly byteLength: number;

  constructor(plan: T, firstAddress: number) {
    this.#plan = plan;
    let end = firstAddress;
    mapArrays(plan, (array) => {
      if (!this.#addresses.has(array.buffer)) {
        this.#addresses.set(array.buffer, end);
        end += Math.ceil((array.buffer.byteLength + OVERRUN_BYTES) / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
      }
      return array;
    });
    this.byteLength = end;
  }

  /** The plan over `memory`. */
  view(memory: ArrayBuffer): T {
    return mapArrays(this.#plan, (array) => {
      const address = this.#addresses.get(array.buffer)! + array.byteOffset;
      return new (array.constructor as NumberArrayType)(memory, address, array.length);
    });
  }

  /** Gives every array in `memory` the values that it has in the plan. */
  fill(memory: ArrayBuffer): void {
    for (const [buffer, address] of this.#addresses) new Uint8Array(memory, address).set(new Uint8Array(buffer));
  }
}
