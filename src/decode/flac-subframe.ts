// One channel of one FLAC frame (RFC 9639, section 9.2). Samples are held as doubles, in which the 33 bits of a side
// channel and the 52 of a prediction are exact.
import type { BitReader } from './bit-reader.js';
import { rejectDamaged } from './file-pass.js';

const CONSTANT = 0;
const VERBATIM = 1;
const FIRST_FIXED = 8;
const FIRST_LINEAR = 32;

/** By order. Like all coefficients here, those of the oldest sample come first. */
const FIXED_PREDICTORS = [[], [1], [-1, 2], [1, -3, 3], [-1, 4, -6, 4]].map((row) => Float64Array.from(row));
const linearPredictor = new Float64Array(32);

const rejectSubframe = (): never => rejectDamaged('a FLAC frame is malformed');

/** Fills `samples` with integers of `depth` bits. */
export function readSubframe(bits: BitReader, depth: number, samples: Float64Array): void {
  const type = bits.unsigned(7);
  const wastedBits = bits.unsigned(1) ? bits.unary() + 1 : 0;
  const storedBits = depth - wastedBits;
  if (storedBits < 1) rejectSubframe();

  if (type === CONSTANT) {
    samples.fill(bits.signed(storedBits));
  } else if (type === VERBATIM) {
    readPlain(bits, storedBits, samples, 0, samples.length);
  } else if (type >= FIRST_FIXED && type < FIRST_FIXED + FIXED_PREDICTORS.length) {
    const order = type - FIRST_FIXED;
    readPlain(bits, storedBits, samples, 0, order);
    readResidual(bits, order, samples);
    addPrediction(FIXED_PREDICTORS[order]!, order, 0, samples);
  } else if (type >= FIRST_LINEAR && type < FIRST_LINEAR + linearPredictor.length) {
    const order = type - FIRST_LINEAR + 1;
    readPlain(bits, storedBits, samples, 0, order);
    const precision = bits.unsigned(4) + 1;
    const shift = bits.signed(5);
    if (shift < 0) rejectSubframe();
    for (let at = order - 1; at >= 0; at--) linearPredictor[at] = bits.signed(precision);
    readResidual(bits, order, samples);
    addPrediction(linearPredictor, order, shift, samples);
  } else {
    rejectSubframe();
  }

  if (wastedBits === 0) return;
  const scale = 2 ** wastedBits;
  for (let at = 0; at < samples.length; at++) samples[at]! *= scale;
}

function readPlain(bits: BitReader, depth: number, samples: Float64Array, start: number, end: number): void {
  for (let at = start; at < end; at++) samples[at] = bits.signed(depth);
}

/** What the predictor misses, for each sample after the first `order`. */
function readResidual(bits: BitReader, order: number, samples: Float64Array): void {
  const method = bits.unsigned(2);
  const partitionSize = samples.length / (1 << bits.unsigned(4));
  if (method > 1 || !Number.isInteger(partitionSize) || partitionSize < order) rejectSubframe();
  const parameterBits = 4 + method;
  const unencoded = (1 << parameterBits) - 1;
  for (let start = order, end = partitionSize; end <= samples.length; start = end, end += partitionSize) {
    const parameter = bits.unsigned(parameterBits);
    if (parameter === unencoded) readPlain(bits, bits.unsigned(5), samples, start, end);
    else bits.rice(parameter, samples, start, end);
  }
}

function addPrediction(coefficients: Float64Array, order: number, shift: number, samples: Float64Array): void {
  const scale = 1 / (1 << shift);
  for (let at = order; at < samples.length; at++) {
    const oldest = at - order;
    let sum = 0;
    for (let tap = 0; tap < order; tap++) sum += coefficients[tap]! * samples[oldest + tap]!;
    samples[at]! += Math.floor(sum * scale);
  }
}
