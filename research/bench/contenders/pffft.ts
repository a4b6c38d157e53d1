import { plainDct, plainFilters, plainWindow, range } from '../../../test/support/plain-dsp.js';
import { importPeer } from '../peers.js';
import type { Workload } from '../workloads.js';
import { frameByFrame } from './frame-by-frame.js';
import { behindResampler } from './resampling.js';

const REAL = 0;
const FORWARD = 0;

/** pffft's FFT, with allocation-free JavaScript around it: sparse filters, a stored DCT, no copy out. */
export default async function pffft(workload: Workload, clip: Float32Array, { inputRate } = {}) {
  const { rate, fftSize, windowSize, bands, coefficients } = workload;
  // Its SIMD build takes only multiples of 32.
  const build = fftSize % 32 === 0 ? 'simd' : 'non-simd';
  const module = await (await importPeer(`@echogarden/pffft-wasm/dist/${build}/pffft.js`)).default();
  const setup = module._pffft_new_setup(fftSize, REAL);
  const [inputAt, outputAt, workAt] = range(3).map(() => module._pffft_aligned_malloc(4 * fftSize));
  const input = new Float32Array(module.HEAPF32.buffer, inputAt, fftSize).fill(0);
  const output = new Float32Array(module.HEAPF32.buffer, outputAt, fftSize);

  const window = Float32Array.from(plainWindow({ window: 'hann', windowSize }));
  const mel = { bands, minHz: 0, maxHz: rate / 2, scale: 'slaney', triangles: 'hz', norm: 'area' };
  const filters = plainFilters(mel, rate, fftSize);
  const firstBins = Int32Array.from(filters, (row) => row.findIndex((weight) => weight > 0));
  const endBins = Int32Array.from(filters, (row) => row.findLastIndex((weight) => weight > 0) + 1);
  const weights = Float32Array.from(filters.flat().filter((weight) => weight > 0));
  const columns = range(bands).map((band) =>
    plainDct(
      range(bands).map((at) => Number(at === band)),
      coefficients,
    ),
  );
  const cosines = Float32Array.from(range(coefficients).flatMap((k) => columns.map((column) => column[k])));
  const power = new Float32Array(fftSize / 2 + 1);
  const logMel = new Float32Array(bands);
  const mfcc = new Float32Array(coefficients);

  const analyzeAt = (samples: Float32Array, start: number) => {
    for (let at = 0; at < windowSize; at++) input[at] = samples[start + at] * window[at];
    module._pffft_transform_ordered(setup, inputAt, outputAt, workAt, FORWARD);
    power[0] = output[0] * output[0];
    power[fftSize >> 1] = output[1] * output[1];
    for (let at = 2; at < fftSize; at += 2) power[at >> 1] = output[at] * output[at] + output[at + 1] * output[at + 1];
    for (let band = 0, weight = 0; band < bands; band++) {
      let sum = 0;
      for (let bin = firstBins[band], end = endBins[band]; bin < end; bin++) sum += power[bin] * weights[weight++];
      logMel[band] = 10 * Math.LOG10E * Math.log(Math.max(sum, 1e-10));
    }
    for (let k = 0, at = 0; k < coefficients; k++) {
      let sum = 0;
      for (let band = 0; band < bands; band++) sum += logMel[band] * cosines[at++];
      mfcc[k] = sum;
    }
    return coefficients ? mfcc : logMel;
  };
  if (inputRate) return behindResampler(workload, clip, inputRate, analyzeAt);
  return frameByFrame(workload, (start) => analyzeAt(clip, start));
}
