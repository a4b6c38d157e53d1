import { nextPowerOfTwo } from '../config/resolve.js';
import { FIRST_RADICES, LATER_RADICES } from '../engine/simd/radices.js';
import type { ComplexFftTables, LaneFftTables, RealFftTables, SpectrumStep } from '../engine/steps.js';

/** With a larger prime factor, Bluestein's algorithm is faster. A 2 comes last, where it needs no twiddles. */
const SCALAR_RADICES = [4, 5, 3, 7, 11, 13, 17, 19, 23, 29, 31, 2];

export interface FftOptions {
  input: Float32Array;
  /** Whether the frame moves along `input`. */
  slides?: boolean;
  size: number;
  /** One weight for each sample of the frame; zeros follow up to `size`. */
  window: Float32Array | Float64Array;
  /** Whether to give real and imaginary parts rather than power. */
  complex?: boolean;
}

/** The step for a real FFT, with outputs of its own. */
export function spectrumStep({ input, slides = false, size, window, complex }: FftOptions): SpectrumStep {
  const bins = (size >> 1) + 1;
  return {
    op: 'spectrum',
    input,
    slides,
    output: new Float32Array(bins),
    imaginary: complex ? new Float32Array(bins) : undefined,
    scalar: realTables(size, Float64Array.from(window)),
    lanes: laneTables(size, window),
  };
}

/** `size` as a product of `radices`, or nothing if it has other factors. */
function factorize(size: number, radices: readonly number[]): number[] | undefined {
  if (size === 1) return [];
  // A lone factor of 2 costs a whole pass: 4 · 4 beats 8 · 2.
  const radix = radices.find((candidate) => size % candidate === 0 && !(candidate === 8 && size === 16));
  const rest = radix && factorize(size / radix, radices);
  return rest ? [radix, ...rest] : undefined;
}

/** The real (0) or imaginary (1) part of e^(−2πi·turns). */
function rootPart(turns: number, part: number): number {
  return part ? -Math.sin(2 * Math.PI * turns) : Math.cos(2 * Math.PI * turns);
}

function roots(count: number, turnsAt: (index: number) => number): Float64Array {
  return new Float64Array(2 * count).map((_, at) => rootPart(turnsAt(at >> 1), at & 1));
}

function complexTables(points: number): ComplexFftTables {
  return {
    radices: factorize(points, SCALAR_RADICES)!,
    roots: roots(points, (index) => index / points),
    // One point more, for the Nyquist bin of a real transform.
    data: new Float64Array(2 * points + 2),
    spare: new Float64Array(2 * points + 2),
  };
}

function realTables(size: number, window: Float64Array): RealFftTables {
  const points = size % 2 ? size : size / 2;
  const splitRoots = roots((size >> 2) + 1, (bin) => bin / size);
  if (factorize(points, SCALAR_RADICES)) {
    return { size, window, complex: complexTables(points), splitRoots, bluestein: undefined };
  }
  const length = nextPowerOfTwo(2 * points);
  const chirp = roots(points, (index) => ((index * index) % (2 * points)) / (2 * points));
  const bluestein = { chirp, filter: new Float64Array(2 * length), hasFilter: new Int32Array(1) };
  return { size, window, complex: complexTables(length), splitRoots, bluestein };
}

function laneTables(size: number, window: ArrayLike<number>): LaneFftTables | undefined {
  const points = size / 8;
  const first = FIRST_RADICES.find((radix) => points % radix === 0);
  const later = first && points >= 4 && factorize(points / first, LATER_RADICES);
  if (!later) return undefined;

  let sources = [0];
  let span = first;
  const twiddles: number[] = [];
  for (const radix of later) {
    const legs = Array.from({ length: radix }, (_, leg) => leg);
    sources = legs.flatMap((leg) => sources.map((source) => source + (leg * size) / (span * radix)));
    for (let k = 0; k < span; k++) twiddles.push(...roots(radix, (leg) => (leg * k) / (span * radix)).subarray(2));
    span *= radix;
  }

  const gathered = new Float32Array(size).map((_, at) => {
    const point = at >> 3;
    const sample = sources[Math.floor(point / first)]! + ((point % first) * size) / first + (at & 7);
    return (window[sample] ?? 0) / 2;
  });

  // For each four bins from bin 1 on, and each leg from 1 to 7: four real parts, then four imaginary parts.
  const joinTwiddles = new Float32Array(56 * Math.ceil(points / 8)).map((_, at) => {
    const bin = 1 + 4 * Math.floor(at / 56) + (at & 3);
    const leg = 1 + ((at % 56) >> 3);
    return rootPart((leg * bin) / size, at & 4);
  });

  return {
    radices: Int32Array.of(first, ...later),
    sources: Int32Array.from(sources),
    window: gathered,
    twiddles: Float32Array.from(twiddles),
    joinTwiddles,
    work: new Float32Array(size + 8),
  };
}
