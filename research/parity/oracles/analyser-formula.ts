// An AnalyserNode computes only in float32. The formula that defines it, in float64, shows how far it has rounded.
import { peak } from '../../../test/support/signals.js';

/** As a share of the loudest sample. A float32 FFT stays well inside this, and a wrong formula does not. */
const MAX_ROUNDING = 1e-6;

/** The Web Audio specification's steps: a Blackman window, a DFT divided by its size, and decibels. */
function spectraByFormula(samples: Float32Array, hop: number, bins: number): Float32Array {
  const size = 2 * hop;
  const cosines = Float64Array.from({ length: size }, (_, at) => Math.cos((2 * Math.PI * at) / size));
  const sines = Float64Array.from({ length: size }, (_, at) => Math.sin((2 * Math.PI * at) / size));
  const window = cosines.map((cosine, at) => 0.42 - 0.5 * cosine + 0.08 * cosines[(2 * at) % size]!);

  const frames = Math.floor(samples.length / hop);
  const decibels = new Float32Array(frames * bins);
  for (let frame = 0; frame < frames; frame++) {
    const start = (frame + 1) * hop - size;
    const windowed = window.map((weight, at) => weight * (samples[start + at] ?? 0));
    for (let bin = 0; bin < bins; bin++) {
      let real = 0;
      let imaginary = 0;
      for (let at = 0; at < size; at++) {
        // The size is a power of two.
        const turn = (bin * at) & (size - 1);
        real += windowed[at]! * cosines[turn]!;
        imaginary += windowed[at]! * sines[turn]!;
      }
      decibels[frame * bins + bin] = 20 * Math.log10(Math.hypot(real, imaginary) / size);
    }
  }
  return decibels;
}

/** The node's spectra without its rounding. A wrong formula would excuse any error, so it must agree with the node. */
export function withoutRounding(measured: Float32Array, samples: Float32Array, hop: number, bins: number) {
  const exact = spectraByFormula(samples, hop, bins);
  const limit = MAX_ROUNDING * peak(samples);
  const wrongAt = exact.findIndex((db, at) => !(Math.abs(10 ** (db / 20) - 10 ** (measured[at]! / 20)) <= limit));
  if (wrongAt >= 0) {
    throw new Error(`The AnalyserNode gives ${measured[wrongAt]} dB where its formula gives ${exact[wrongAt]} dB.`);
  }
  return exact;
}
