// Writes the unrolled loops of the SIMD FFT. `src/engine/simd/assembly/spectrum.ts` explains the algorithm.
import { FIRST_RADICES, LATER_RADICES } from '../../src/engine/simd/radices.js';
import { Block, type Complex, type Later, negate, range, type Value } from './butterfly.js';

const FLOAT = 4;
const VECTOR = 16;
const POINT = 2 * VECTOR;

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

/** Hands over the outputs of a butterfly in the pairs that share their terms: 0 and n/2, 1 and n/2 + 1, … */
function eachOutput(outputs: Later[], take: (output: Complex, leg: number) => void): void {
  const half = Math.ceil(outputs.length / 2);
  for (const leg of range(outputs.length).sort((a, b) => (a % half) - (b % half))) take(outputs[leg]!(), leg);
}

/** Gathers the samples in digit-reversed order, windows them, and takes the first butterflies. */
function firstPass(radix: number): string {
  const block = new Block();
  const inputs = range(radix).map((leg) => () => {
    const samples = loadPoint(block, `source + ${leg} * stride`);
    const weights = loadPoint(block, 'window', leg * POINT);
    return { re: block.mul(samples.re, weights.re), im: block.mul(samples.im, weights.im) };
  });
  eachOutput(block.dft(inputs), (output, leg) => storePoint(block, output, 'work', leg * POINT));
  return `function firstPass${radix}(input: usize, sources: usize, window: usize, work: usize, end: usize): void {
    const stride = (end - work) / ${radix};
    do {
      const source = input + bytes(load<i32>(sources));
      ${block}
      sources += ${FLOAT};
      window += ${radix * POINT};
      work += ${radix * POINT};
    } while (work < end);
  }`;
}

/** Merges each `radix` finished transforms of `span` bytes into one. */
function laterPass(radix: number): string {
  const block = new Block();
  const inputs = range(radix).map((leg) => () => {
    const point = loadPoint(block, `at + ${leg} * span`);
    if (leg === 0) return point;
    // V8 would keep a register for each different offset of a splat, so the leg goes in the address.
    const twiddlePart = (part: number): Value =>
      block.define(`v128.load32_splat(twiddle + ${2 * (leg - 1) * FLOAT}, ${part * FLOAT})`);
    const turned = block.times(point, { re: twiddlePart(0), im: twiddlePart(1) });
    // Radices 4 and 8 are short of registers. The store keeps V8 from loading more legs before these are done with.
    return block.parkIf(radix % 4 === 0 && leg === 2, turned)();
  });
  eachOutput(block.dft(inputs), (output, leg) => storePoint(block, output, `at + ${leg} * span`));
  return `function laterPass${radix}(span: usize, twiddles: usize, work: usize, end: usize): void {
    do {
      let at = work;
      let twiddle = twiddles;
      do {
        ${block}
        twiddle += ${2 * (radix - 1) * FLOAT};
        at += ${POINT};
      } while (at < work + span);
      work += ${radix} * span;
    } while (work < end);
  }`;
}

/** Turns four vectors of four lanes into their four lanes. */
function transpose(block: Block, rows: Value[]): Value[] {
  const shuffle = (name: string, a: Value, b: Value): Value => block.define(`${name}(${a.name}, ${b.name})`);
  return ['zipLow', 'zipHigh'].flatMap((zip) => {
    const upper = shuffle(zip, rows[0]!, rows[1]!);
    const lower = shuffle(zip, rows[2]!, rows[3]!);
    return [shuffle('lowHalves', upper, lower), shuffle('highHalves', upper, lower)];
  });
}

/** Z[k] + Z[L − k] and Z[k] − Z[L − k] in the real or the imaginary part: for each lane, a vector of four k. */
function fold(block: Block, partOffset: number): { sums: Value[]; differences: Value[] } {
  const pairs = range(4).map((k): [Value, Value] => [
    block.define(`v128.load(at, ${k * POINT + partOffset})`),
    block.define(`v128.load(opposite, ${(3 - k) * POINT + partOffset})`),
  ]);
  const sums = pairs.map((pair) => block.add(...pair));
  const differences = pairs.map((pair) => block.sub(...pair));
  return { sums: transpose(block, sums), differences: transpose(block, differences) };
}

/**
 * Bins k + qL for four neighbouring k at a time, k from 1 to L/2 and q up to 7. Those with q ≥ 4 lie past the
 * Nyquist frequency, and are the conjugates of the bins that a greater k would give.
 */
function joinLanes(): string {
  const block = new Block();
  // The registers hold half of the work: the first two legs' results wait in memory, as do the last two's inputs.
  const real = fold(block, 0);
  const fromReal = range(4).map((leg) => block.park({ re: real.sums[leg]!, im: negate(real.differences[leg]!) }));
  const imaginary = fold(block, VECTOR);
  const fromImaginary = range(4).map((leg) =>
    block.parkIf(leg >= 2, { re: imaginary.sums[leg]!, im: imaginary.differences[leg]! }),
  );
  const twiddle = (point: Complex, leg: number): Complex =>
    leg === 0 ? point : block.times(point, loadPoint(block, 'twiddles', (leg - 1) * POINT));

  // The radix-8 butterfly: the sums of legs j and j + 4 give the even q, and their differences the odd q.
  const halves = range(4).map((leg) => {
    const [a, b] = [fromReal[leg]!(), fromImaginary[leg]!()];
    // Z[k] ± conj Z[L − k] are the transforms of a lane's real and imaginary parts. The window holds their ½.
    const low = twiddle({ re: a.re, im: b.im }, leg);
    const high = twiddle({ re: b.re, im: a.im }, leg + 4);
    return [block.parkIf(leg < 2, block.plus(low, high)), block.park(block.turn(block.minus(low, high), leg))];
  });
  for (const parity of [0, 1]) {
    const bins = block.dft(halves.map((legs) => legs[parity]!));
    storeBins(
      block,
      bins.map((bin, index) => ({ ...bin(), q: 2 * index + parity })),
    );
  }

  return `export function joinLanes(work: usize, end: usize, twiddles: usize, output: usize, imaginary: usize): void {
    const stride = (end - work) / ${POINT / FLOAT};
    let bin: usize = ${FLOAT};
    do {
      const at = work + bin * ${POINT / FLOAT};
      const opposite = end - bin * ${POINT / FLOAT} - ${3 * POINT};
      ${block}
      twiddles += ${7 * POINT};
      bin += ${VECTOR};
    } while (bin <= stride >> 1);
  }`;
}

function storeBins(block: Block, bins: (Complex & { q: number })[]): void {
  const store = (array: string, q: number, vector: string): string =>
    q < 4
      ? `v128.store(${array} + bin + ${q} * stride, ${vector});`
      : `v128.store(${array} - bin - ${3 * FLOAT} + ${8 - q} * stride, reverse(${vector}));`;
  const power = bins.map(({ re, im, q }) =>
    store('output', q, `add(mul(${re.name}, ${re.name}), mul(${im.name}, ${im.name}))`),
  );
  const complex = bins.flatMap(({ re, im, q }) => [
    store('output', q, block.read(re)),
    // V8 takes three instructions to negate a vector, and one to subtract it from zero.
    store('imaginary', q, q < 4 ? block.read(im) : `sub(splat(0), ${block.read(im)})`),
  ]);
  block.statement(`if (imaginary) { ${complex.join('\n')} } else { ${power.join('\n')} }`);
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
    'const PARKING = memory.data(512, 16);',
    ...FIRST_RADICES.map(firstPass),
    ...LATER_RADICES.map(laterPass),
    dispatch('firstPass', FIRST_RADICES, ['input', 'sources', 'window', 'work', 'end']),
    dispatch('laterPass', LATER_RADICES, ['span', 'twiddles', 'work', 'end']),
    joinLanes(),
  ].join('\n\n');
}
