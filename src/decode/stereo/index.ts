// Most files are stereo. In TypeScript, parting and mixing their channels takes a third of a log-mel analysis.
import { mixInto } from '../../clip/audio-input.js';
import { type KernelChoice, type LoopSet, loadKernelWith, type Program } from '../../engine/kernel.js';
import { wasmText } from './generated/wasm.js';

/** So many samples of each channel stay in the cache on their way through the kernel's memory. */
const PIECE_SAMPLES = 2048;
const PAIR_BYTES = 4;

interface Piece {
  /** Two 16-bit samples in each word, the left one in its low half. */
  pairs: Int32Array;
  left: Float32Array;
  right: Float32Array;
  mix: Float32Array;
}

interface StereoStep extends Piece {
  op: 'split' | 'average';
}

function split({ pairs, left, right }: StereoStep, _start: number, count: number): void {
  for (let at = 0; at < count; at++) {
    left[at] = ((pairs[at]! << 16) >> 16) * 2 ** -15;
    right[at] = (pairs[at]! >> 16) * 2 ** -15;
  }
}

function average({ left, right, mix }: StereoStep, _start: number, count: number): void {
  mixInto(mix.subarray(0, count), [left, right], 0);
}

const fieldsOf = ({ pairs, left, right, mix }: StereoStep) => [pairs, left, right, mix];

/** The fields are in the order of `Op` in `assembly/index.ts`. */
const loops: LoopSet = { js: { split, average }, simd: { wasmText, fields: { split: fieldsOf, average: fieldsOf } } };

/** The loops over two channels. They keep nothing from one call to the next. */
export class StereoLoops {
  readonly #piece: Piece;
  readonly #pairBytes: Uint8Array;
  readonly #split: Program;
  readonly #average: Program;

  constructor(choice: KernelChoice) {
    const plan: Piece = {
      pairs: new Int32Array(PIECE_SAMPLES),
      left: new Float32Array(PIECE_SAMPLES),
      right: new Float32Array(PIECE_SAMPLES),
      mix: new Float32Array(PIECE_SAMPLES),
    };
    const kernel = loadKernelWith(plan, choice, [loops]);
    const { pairs } = kernel.plan;
    this.#piece = kernel.plan;
    this.#pairBytes = new Uint8Array(pairs.buffer, pairs.byteOffset, pairs.byteLength);
    this.#split = kernel.compile([{ op: 'split', ...kernel.plan }]);
    this.#average = kernel.compile([{ op: 'average', ...kernel.plan }]);
  }

  /** Fills two channels in ±1 from pairs of 16-bit samples. They and the machine must be little-endian. */
  split(bytes: Uint8Array, left: Float32Array, right: Float32Array): void {
    for (let start = 0; start < left.length; start += PIECE_SAMPLES) {
      const end = Math.min(start + PIECE_SAMPLES, left.length);
      this.#pairBytes.set(bytes.subarray(start * PAIR_BYTES, end * PAIR_BYTES));
      this.#split(0, end - start);
      left.set(this.#piece.left.subarray(0, end - start), start);
      right.set(this.#piece.right.subarray(0, end - start), start);
    }
  }

  /** Fills `mix` with the mean of two channels, rounded as on the audio thread. */
  average(left: Float32Array, right: Float32Array, mix: Float32Array): void {
    for (let start = 0; start < mix.length; start += PIECE_SAMPLES) {
      const end = Math.min(start + PIECE_SAMPLES, mix.length);
      this.#piece.left.set(left.subarray(start, end));
      this.#piece.right.set(right.subarray(start, end));
      this.#average(0, end - start);
      mix.set(this.#piece.mix.subarray(0, end - start), start);
    }
  }
}

let shared: StereoLoops | undefined;

/** One set serves every file, and is made when the first needs it. */
export function stereoLoops(): StereoLoops {
  shared ??= new StereoLoops('auto');
  return shared;
}
