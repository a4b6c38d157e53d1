import { afterEach, expect, test, vi } from 'vitest';
import { createSimdProduct, matrix, multiply, plainProduct, transposed } from '../../../../src/extras/nn/product.js';
import { randomValues } from './gradients.js';

afterEach(() => vi.unstubAllGlobals());

const left = matrix(Float32Array.of(1, 2, 3, 4, 5, 6), 3);
const right = matrix(Float32Array.of(7, 8, 9, 10, 11, 12), 2);

test('multiplies a worked example, and its transpose', () => {
  expect([...multiply(left, right)]).toEqual([58, 64, 139, 154]);
  expect([...multiply(transposed(right), transposed(left))]).toEqual([58, 139, 64, 154]);
});

test('refuses shapes that do not fit', () => {
  expect(() => multiply(left, left)).toThrow('2 × 3 by 2 × 3');
});

test.each([
  [1, 1, 1],
  [4, 3, 8],
  [5, 257, 9],
  [3, 600, 23],
  [130, 70, 513],
])('SIMD and its twin give the same bits for %i × %i × %i, in every layout', (rows, terms, columns) => {
  const simdProduct = createSimdProduct();
  const layouts = (height, width, seed) => {
    const data = randomValues(height * width, seed);
    return [matrix(data, width), transposed(matrix(data, height)), { ...matrix(data, width), rowStride: 1 }];
  };
  for (const first of layouts(rows, terms, 1)) {
    for (const second of layouts(terms, columns, 2)) {
      const fast = randomValues(rows * columns, 3);
      const plain = fast.slice();
      simdProduct(fast, first, second);
      plainProduct(plain, first, second);
      expect(fast.findIndex((value, at) => value !== plain[at])).toBe(-1);
    }
  }
});

test('works where WebAssembly is refused', async () => {
  vi.stubGlobal('WebAssembly', undefined);
  vi.resetModules();
  const fresh = await import('../../../../src/extras/nn/product.js');
  expect(fresh.createSimdProduct).toThrow();
  expect([...fresh.multiply(left, right)]).toEqual([58, 64, 139, 154]);
});
