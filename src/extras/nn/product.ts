// The one matrix product that every layer is built on.
import { wasmBytes } from './generated/wasm.js';

/** A view of an array as a matrix. Its rows may overlap, or leave gaps. */
export interface Matrix {
  data: Float32Array;
  rows: number;
  columns: number;
  /** Values from one row to the next. */
  rowStride: number;
  /** Values from one column to the next. */
  columnStride: number;
}

/** Views an array as whole rows of `columns` values. */
export function matrix(data: Float32Array, columns: number): Matrix {
  return { data, rows: data.length / columns, columns, rowStride: columns, columnStride: 1 };
}

/** Copies nothing. */
export function transposed({ data, rows, columns, rowStride, columnStride }: Matrix): Matrix {
  return { data, rows: columns, columns: rows, rowStride: columnStride, columnStride: rowStride };
}

/** result += left · right, where `result` holds whole rows. */
export type Product = (result: Float32Array, left: Matrix, right: Matrix) => void;

/** The twin of the SIMD product, with the same bits. */
export const plainProduct: Product = (result, left, right) => {
  const { columns, columnStride, data } = right;
  for (let row = 0; row < left.rows; row++) {
    for (let term = 0; term < left.columns; term++) {
      const factor = left.data[row * left.rowStride + term * left.columnStride]!;
      const first = term * right.rowStride;
      for (let column = 0; column < columns; column++) {
        result[row * columns + column]! += Math.fround(factor * data[first + column * columnStride]!);
      }
    }
  }
};

interface SimdExports {
  memory: WebAssembly.Memory;
  reservedBytes: WebAssembly.Global;
  addProduct(...addressesAndSizes: number[]): void;
}

const FLOAT_BYTES = 4;
const PAGE_BYTES = 65536;
/** The module works on four rows at a time, so it may read this many past the last. */
const OVERHANG_ROWS = 3;

/** The values from a matrix's first to its last. */
function spanOf({ data, rows, columns, rowStride, columnStride }: Matrix): Float32Array {
  return data.subarray(0, (rows - 1) * rowStride + (columns - 1) * columnStride + 1);
}

/** Throws where WebAssembly SIMD is missing or refused. The operands are copied in, which costs little beside n³. */
export function createSimdProduct(): Product {
  const instance = new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(wasmBytes)));
  const { memory, reservedBytes, addProduct } = instance.exports as unknown as SimdExports;
  const resultStart = reservedBytes.value / FLOAT_BYTES;
  let floats = new Float32Array(memory.buffer);

  return (result, left, right) => {
    const leftSpan = spanOf(left);
    const rightSpan = spanOf(right);
    const rightStart = resultStart + result.length;
    const leftStart = rightStart + rightSpan.length;
    const end = leftStart + leftSpan.length + OVERHANG_ROWS * left.rowStride;
    if (end > floats.length) {
      memory.grow(Math.ceil(((end - floats.length) * FLOAT_BYTES) / PAGE_BYTES));
      floats = new Float32Array(memory.buffer);
    }
    floats.set(result, resultStart);
    floats.set(rightSpan, rightStart);
    floats.set(leftSpan, leftStart);
    addProduct(
      resultStart * FLOAT_BYTES,
      leftStart * FLOAT_BYTES,
      left.rowStride * FLOAT_BYTES,
      left.columnStride * FLOAT_BYTES,
      rightStart * FLOAT_BYTES,
      right.rowStride * FLOAT_BYTES,
      right.columnStride * FLOAT_BYTES,
      left.rows,
      left.columns,
      right.columns,
    );
    result.set(floats.subarray(resultStart, rightStart));
  };
}

function fastestProduct(): Product {
  try {
    return createSimdProduct();
  } catch {
    return plainProduct;
  }
}

let product: Product | undefined;

/** result += left · right. Returns `result`. */
export function addProduct(result: Float32Array, left: Matrix, right: Matrix): Float32Array {
  if (left.columns !== right.rows || result.length !== left.rows * right.columns) {
    const shapes = `${left.rows} × ${left.columns} by ${right.rows} × ${right.columns}`;
    throw new RangeError(`A product of ${shapes} does not give ${result.length} values.`);
  }
  product ??= fastestProduct();
  if (result.length > 0 && left.columns > 0) product(result, left, right);
  return result;
}

/** left · right, as whole rows. */
export function multiply(left: Matrix, right: Matrix): Float32Array {
  return addProduct(new Float32Array(left.rows * right.columns), left, right);
}
