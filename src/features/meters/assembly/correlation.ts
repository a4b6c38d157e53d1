import { bytes, Floats, firstLanes, mulAdd, splat, sums, VECTOR } from '../../../engine/simd/assembly/vector';

@unmanaged
export class CorrelateStep {
  left: Floats;
  right: Floats;
  products: Floats;
}

export function correlateChannels(step: CorrelateStep, start: i32, end: i32): void {
  const lefts = step.left;
  const rights = step.right;
  const tail = bytes(start + ((end - start) & ~3));
  const lastLeft = firstLanes(v128.load(lefts + tail), (end - start) & 3);
  const lastRight = firstLanes(v128.load(rights + tail), (end - start) & 3);
  let leftSquares = f32x4.mul(lastLeft, lastLeft);
  let rightSquares = f32x4.mul(lastRight, lastRight);
  let products = f32x4.mul(lastLeft, lastRight);
  for (let at = bytes(start); at < tail; at += VECTOR) {
    const left = v128.load(lefts + at);
    const right = v128.load(rights + at);
    leftSquares = mulAdd(left, left, leftSquares);
    rightSquares = mulAdd(right, right, rightSquares);
    products = mulAdd(left, right, products);
  }
  v128.store(step.products, sums(leftSquares, rightSquares, products, splat(0)));
}
