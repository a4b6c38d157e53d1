import { refuse } from '../../config/check.js';
import type { Family } from '../../plan/family.js';
import type { Graph, Signal, Stage } from '../../plan/graph.js';
import { exactWindow } from '../../plan/window.js';
import { filters } from '../mel/bands.js';
import { compressedBands } from '../mel/log-mel.js';
import { conditionedFrame } from '../spectrum/waveform.js';
import type { FixedPointSettings } from './options.js';
import type { IntegerSpectrumStep } from './run/fft.js';
import { BITS, INT16_MAX, LOG_SEGMENTS } from './run/formats.js';
import type { GainStep, IntegerBandsStep, IntegerLogStep, NoiseStep } from './run.js';

type Options = NonNullable<FixedPointSettings['fixedPoint']>;

/** Every integer between the steps is under 2²⁴ or passes in a Float64Array, so none is rounded. */
const integerBands: Stage<Signal, FixedPointSettings> = (graph) => {
  const { fftSize } = graph.config.stft;
  const options = graph.config.fixedPoint!;
  // The FFT divides by its size, and the root of the filters' weights multiplies by 2⁶. This many bits are missing.
  const lostBits = Math.log2(fftSize) - BITS.weight / 2;
  const bands = addBands(graph, addSpectrum(graph));

  const { noiseSmoothing, minRemaining } = options;
  const asFraction = (value: number): number => Math.trunc(Math.fround(value) * 2 ** BITS.fraction);
  const { noise } = graph.add<NoiseStep>({
    op: 'subtractNoise',
    bands,
    noise: new Float64Array(bands.length),
    smoothing: Int32Array.from(bands, (_, band) => asFraction(noiseSmoothing[band % noiseSmoothing.length]!)),
    minRemaining: asFraction(minRemaining),
  });
  if (options.gainControl) {
    const divisor = 2 ** (BITS.gain - lostBits - BITS.ratio);
    graph.add<GainStep>({ op: 'controlGain', bands, noise, gains: gainTable(options, lostBits), divisor });
  }

  const curve = (segment: number): number => Math.log2(1 + segment / LOG_SEGMENTS) - segment / LOG_SEGMENTS;
  const { output } = graph.add<IntegerLogStep>({
    op: 'integerLog',
    bands,
    factor: 2 ** lostBits,
    corrections: Int32Array.from({ length: LOG_SEGMENTS + 1 }, (_, at) => Math.round(curve(at) * 2 ** BITS.log)),
    scale: options.scale,
    output: new Float32Array(bands.length),
  });
  return { values: output };
};

function asWeights(weights: ArrayLike<number>, owner: string): Int32Array {
  return Int32Array.from(weights, (weight) => {
    if (weight < 0 || weight > 1) refuse(`${owner} has a weight of ${weight}. With fixedPoint, keep them from 0 to 1.`);
    return Math.round(weight * 2 ** BITS.weight);
  });
}

function addSpectrum(graph: Graph<FixedPointSettings>): IntegerSpectrumStep {
  const { stft } = graph.config;
  const points = stft.fftSize / 2;
  // The real and the imaginary part of e^(−2πi·turns), for each of `length` turns.
  const roots = (length: number, turnsAt: (index: number) => number): Int32Array =>
    Int32Array.from({ length: 2 * length }, (_, at) => {
      const radians = -2 * Math.PI * turnsAt(at >> 1);
      return Math.round(INT16_MAX * (at & 1 ? Math.sin(radians) : Math.cos(radians)));
    });
  return graph.add<IntegerSpectrumStep>({
    op: 'integerSpectrum',
    input: graph.need(conditionedFrame),
    window: asWeights(exactWindow(stft), 'stft.window'),
    windowed: new Int32Array(stft.fftSize),
    order: Int32Array.from(inputOrder(points)),
    roots: roots(points, (index) => index / points),
    splitRoots: roots(points / 2 + 1, (index) => index / stft.fftSize + 1 / 4),
    points: new Int32Array(stft.fftSize),
    power: new Float64Array(points + 1),
    shift: new Int32Array(1),
  });
}

/** The point that each place holds before the first pass: the FFT splits by four while it can, and last by two. */
function inputOrder(points: number): number[] {
  if (points === 1) return [0];
  const radix = points === 2 ? 2 : 4;
  const inner = inputOrder(points / radix);
  return Array.from({ length: radix }, (_, first) => inner.map((point) => first + radix * point)).flat();
}

function addBands(graph: Graph<FixedPointSettings>, { power, shift }: IntegerSpectrumStep): Float64Array {
  const rows = graph.need(filters);
  return graph.add<IntegerBandsStep>({
    op: 'integerBands',
    power,
    shift,
    firstBins: Int32Array.from(rows, ({ first }) => first),
    lengths: Int32Array.from(rows, ({ weights }) => weights.length),
    weights: asWeights(
      rows.flatMap(({ weights }) => weights),
      'A mel filter',
    ),
    bands: new Float64Array(rows.length),
  }).bands;
}

/** For each octave of the noise estimate, the three terms of a parabola through the gains at its ends and middle. */
function gainTable({ gainStrength, gainOffset }: Options, lostBits: number): Int16Array {
  const { fround } = Math;
  const gainAt = (noise: number): number => {
    const level = fround(fround(noise / 2 ** (BITS.noise - lostBits)) + gainOffset);
    return Math.min(INT16_MAX, Math.round(2 ** BITS.gain * fround(level ** -fround(gainStrength))));
  };
  // Row n is for an estimate of n bits. Those of 0 and 1 are single values.
  const rows = Array.from({ length: 33 }, (_, bits) => {
    if (bits < 2) return [gainAt(bits), 0, 0];
    const start = 2 ** (bits - 1);
    const toMiddle = gainAt(1.5 * start) - gainAt(start);
    const toEnd = gainAt(2 * start) - gainAt(start);
    const slope = 4 * toMiddle - toEnd;
    return [gainAt(start), slope, toEnd - slope];
  });
  return Int16Array.from(rows.flat());
}

export const family: Family = {
  prepare: (graph: Graph<FixedPointSettings>) => {
    if (graph.config.fixedPoint) graph.replace(compressedBands, integerBands);
  },
};
