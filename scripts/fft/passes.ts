// Writes the unrolled loops of the SIMD FFT. `src/kernels/simd/assembly/spectrum.ts` explains the algorithm.
import { FIRST_RADICES, LATER_RADICES } from '../../src/kernels/simd/radices.js';
import { Block, type Complex, type Value } from './butterfly.js';

const FLOAT = 4;
const VECTOR = 16;
const POINT = 2 * VECTOR;

const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

function loadPoint(block: Block, address: string, offset = 0): Complex {
  return {
    re: block.define(`v128.load(${address}, ${offset})`),
    im: block.define(`v128.load(${address}, ${offset + VECTOR})`),
  };
}

function storePoint(block: Block, { re, im }: Complex, address: string, offset = 0): void {
  block.statement(`v128.store(${address}, ${block.read(re)}, ${offset});`);
  block.statement(`v128.store(${address}, ${block.read(im)}, ${offset + VECTOR});`);
}

/** Gathers the samples in digit-reversed order, windows them, and takes the first butterflies. */
function firstPass(radix: number): string {
  const block = new Block();
  const inputs = range(radix).map((leg) => {
    const samples = loadPoint(block, `source + ${leg} * stride`);
    const weights = loadPoint(block, 'window', leg * POINT);
    return { re: block.mul(samples.re, weights.re), im: block.mul(samples.im, weights.im) };
  });
  for (const [leg, output] of block.dft(inputs).entries()) storePoint(block, output, 'work', leg * POINT);
  return `function firstPass${radix}(input: usize, sources: usize, window: usize, work: usize, end: usize): void {
    const stride = (end - work) / ${radix};
    for (; work < end; work += ${radix * POINT}, window += ${radix * POINT}, sources += ${FLOAT}) {
      const source = input + bytes(load<i32>(sources));
      ${block}
    }
  }`;
}

/** Merges each `radix` finished transforms of `span` bytes into one. */
function laterPass(radix: number): string {
  const block = new Block();
  const inputs = range(radix).map((leg) => {
    const point = loadPoint(block, `at + ${leg} * span`);
    if (leg === 0) return point;
    const twiddlePart = (part: number): Value =>
      block.define(`v128.load32_splat(twiddle, ${(2 * (leg - 1) + part) * FLOAT})`);
    return block.times(point, { re: twiddlePart(0), im: twiddlePart(1) });
  });
  for (const [leg, output] of block.dft(inputs).entries()) storePoint(block, output, `at + ${leg} * span`);
  return `function laterPass${radix}(span: usize, twiddles: usize, work: usize, end: usize): void {
    for (; work < end; work += ${radix} * span) {
      for (let at = work, twiddle = twiddles; at < work + span; at += ${POINT}, twiddle += ${2 * (radix - 1) * FLOAT}) {
        ${block}
      }
    }
  }`;
}

function transpose(block: Block, rows: Value[]): Value[] {
  const shuffle = (name: string, a?: Value, b?: Value): Value => block.define(`${name}(${a?.name}, ${b?.name})`);
  return ['zipLow', 'zipHigh'].flatMap((zip) => {
    const upper = shuffle(zip, rows[0], rows[1]);
    const lower = shuffle(zip, rows[2], rows[3]);
    return [shuffle('lowHalves', upper, lower), shuffle('highHalves', upper, lower)];
  });
}

/**
 * Bins k + qL for four neighbouring k at a time, k up to L/2 and q up to 7. Those with q ≥ 4 lie past the
 * Nyquist frequency, and are the conjugates of the bins that a greater k would give.
 */
function joinLanes(): string {
  const block = new Block();
  const points = range(4).map((k) => ({
    here: loadPoint(block, 'at', k * POINT),
    opposite: loadPoint(block, 'opposite', (3 - k) * POINT),
  }));
  // Z[k] ± conj Z[L − k] are the transforms of a lane's real and imaginary parts. The window holds their ½.
  const part = (combine: (here: Complex, opposite: Complex) => Value): Value[] =>
    transpose(
      block,
      points.map(({ here, opposite }) => combine(here, opposite)),
    );
  const re = [...part((a, b) => block.add(a.re, b.re)), ...part((a, b) => block.add(a.im, b.im))];
  const im = [...part((a, b) => block.sub(a.im, b.im)), ...part((a, b) => block.sub(b.re, a.re))];
  const bins = block.dft(
    range(8).map((leg) => {
      const point = { re: re[leg]!, im: im[leg]! };
      return leg === 0 ? point : block.times(point, loadPoint(block, 'twiddles', (leg - 1) * POINT));
    }),
  );

  const store = (array: string, q: number, vector: string): string =>
    q < 4
      ? `v128.store(${array} + bin + ${q} * stride, ${vector});`
      : `v128.store(${array} + ${8 - q} * stride - bin - ${3 * FLOAT}, reverse(${vector}));`;
  const storePower = bins.map(({ re, im }, q) =>
    store('output', q, `add(mul(${re.name}, ${re.name}), mul(${im.name}, ${im.name}))`),
  );
  // Starting from zero turns −0 into 0: its sign would depend on stale samples under the window's zeros.
  const storeComplex = bins.flatMap(({ re, im }, q) => [
    store('output', q, `add(splat(0), ${block.read(re)})`),
    store('imaginary', q, `${q < 4 ? 'add' : 'sub'}(splat(0), ${block.read(im)})`),
  ]);
  return `export function joinLanes(work: usize, end: usize, twiddles: usize, output: usize, imaginary: usize): void {
    const stride = (end - work) / ${POINT / FLOAT};
    for (let bin: usize = 0; bin <= stride >> 1; bin += ${VECTOR}, twiddles += ${7 * POINT}) {
      const at = work + bin * ${POINT / FLOAT};
      const opposite = end - bin * ${POINT / FLOAT} - ${3 * POINT};
      ${block}
      if (imaginary) { ${storeComplex.join('\n')} } else { ${storePower.join('\n')} }
    }
  }`;
}

function dispatch(name: string, radices: readonly number[], parameters: string[]): string {
  const cases = radices.map((radix) => `if (radix === ${radix}) ${name}${radix}(${parameters});`);
  return `export function ${name}(radix: i32, ${parameters.map((parameter) => `${parameter}: usize`)}): void {
    ${cases.join('\nelse ')}
  }`;
}

/** The AssemblyScript source of `generated/passes.ts`. */
export function fftPasses(): string {
  return [
    `import { add, bytes, highHalves, lowHalves, mul, reverse, splat, sub, zipHigh, zipLow } from '../assembly/vector';`,
    ...FIRST_RADICES.map(firstPass),
    ...LATER_RADICES.map(laterPass),
    dispatch('firstPass', FIRST_RADICES, ['input', 'sources', 'window', 'work', 'end']),
    dispatch('laterPass', LATER_RADICES, ['span', 'twiddles', 'work', 'end']),
    joinLanes(),
  ].join('\n\n');
}
