import { loadKernel, type Program } from '../../engine/kernel.js';
import { spectrumStep } from '../../plan/fft.js';

/** One frame's real FFT and its inverse, both on the pipeline's kernel. */
export class FrameTransform {
  /** The spectrum: `forward` writes it, and `addInverse` reads it. */
  readonly real: Float32Array;
  readonly imaginary: Float32Array;
  readonly #frame: Float32Array;
  readonly #hartley: Float32Array;
  readonly #transform: Program;
  readonly #transformHartley: Program;

  constructor(size: number, window: Float32Array) {
    const forward = spectrumStep({ input: new Float32Array(size), size, window, complex: true });
    const flat = new Float32Array(size).fill(1 / size);
    const { output, imaginary } = forward;
    const inverse = { ...spectrumStep({ input: new Float32Array(size), size, window: flat }), output, imaginary };
    const { plan, compile } = loadKernel({ forward, inverse });
    this.real = plan.forward.output;
    this.imaginary = plan.forward.imaginary!;
    this.#frame = plan.forward.input;
    this.#hartley = plan.inverse.input;
    this.#transform = compile([plan.forward]);
    this.#transformHartley = compile([plan.inverse]);
  }

  /** Takes the windowed spectrum of the frame at `start`. */
  forward(signal: Float32Array, start: number): void {
    this.#frame.set(signal.subarray(start, start + this.#frame.length));
    this.#transform(0, 0);
  }

  /**
   * Adds the spectrum's samples, times `weights`, to the signal at `start`, and uses the spectrum up.
   * The Hartley transform Re X − Im X is real and is its own inverse, so a forward FFT does the work.
   */
  addInverse(signal: Float32Array, start: number, weights: Float32Array): void {
    const { real, imaginary } = this;
    const hartley = this.#hartley;
    const size = hartley.length;
    // Bin 0, and the middle one of an even size, are their own opposites, and real.
    const middle = size / 2;
    hartley[0] = real[0]!;
    if (size % 2 === 0) hartley[middle] = real[middle]!;
    for (let bin = 1, end = Math.ceil(middle); bin < end; bin++) {
      hartley[bin] = real[bin]! - imaginary[bin]!;
      hartley[size - bin] = real[bin]! + imaginary[bin]!;
    }
    this.#transformHartley(0, 0);
    signal[start]! += weights[0]! * real[0]!;
    if (size % 2 === 0) signal[start + middle]! += weights[middle]! * real[middle]!;
    for (let at = 1, end = Math.ceil(middle); at < end; at++) {
      signal[start + at]! += weights[at]! * (real[at]! - imaginary[at]!);
      signal[start + size - at]! += weights[size - at]! * (real[at]! + imaginary[at]!);
    }
  }
}
