import { loadKernel } from '../../engine/kernel.js';
import { spectrumStep } from '../../plan/fft.js';
import { SHAPES } from '../../plan/window.js';
import type { Clip } from './clip.js';
import type { SpectrumGuess } from './guess.js';

/** A few frames' spectra, bin after bin: the value of bin b in the f-th frame is at b · frames + f. */
export type Spectra = Float32Array;

type Transform = (frame: Float32Array) => Float32Array;

const transforms = new Map<number, Transform>();

/** The power spectrum of a frame of up to `size` samples. */
function transformOf(size: number): Transform {
  if (!transforms.has(size)) {
    const input = new Float32Array(size);
    const { plan, compile } = loadKernel(spectrumStep({ input, size, window: new Float32Array(size).fill(1) }));
    const run = compile([plan]);
    transforms.set(size, (frame) => {
      plan.input.fill(0, frame.length).set(frame.subarray(0, size));
      // While its size is sought, a window may be a little longer than the FFT. Folding it keeps the bins right.
      for (let at = size; at < frame.length; at++) plan.input[at % size]! += frame[at]!;
      run(0, 0);
      return plan.output;
    });
  }
  return transforms.get(size)!;
}

/**
 * The power of these frames. With whole numbers in the guess it is the pipeline's. Between them it changes smoothly,
 * since a sample at the window's edge counts by the share of it that is covered.
 */
export function powerSpectra(clip: Clip, frames: readonly number[], guess: SpectrumGuess): Spectra {
  const { start, windowSize, preEmphasis } = guess;
  const samples = clip.at(guess.sampleRate, guess.resampler);
  const first = Math.floor(start);
  const period = guess.symmetric ? windowSize - 1 : windowSize;
  const cover = new Float64Array(Math.ceil(start + windowSize) - first).map((_, at) =>
    Math.min(1, first + at + 1 - start, start + windowSize - first - at),
  );
  const weights = cover.map((share, at) => share * SHAPES[guess.window]((2 * Math.PI * (first + at - start)) / period));

  const transform = transformOf(guess.fftSize);
  const spectra = new Float32Array(((guess.fftSize >> 1) + 1) * frames.length);
  const windowed = new Float32Array(weights.length);
  for (const [slot, frame] of frames.entries()) {
    const origin = first + frame * guess.hopSize;
    const cut = cutOut(samples, origin - 1, weights.length + 1);
    let offset = 0;
    if (guess.removeDc) {
      for (let at = 0; at < cover.length; at++) offset += cover[at]! * cut[at + 1]!;
      offset /= windowSize;
    }
    let previous = cut[guess.emphasisInFrame ? 1 : 0]! - offset;
    for (let at = 0; at < weights.length; at++) {
      const sample = cut[at + 1]! - offset;
      windowed[at] = weights[at]! * (sample - preEmphasis * previous);
      previous = sample;
    }
    const power = transform(windowed);
    for (let bin = 0; bin < power.length; bin++) spectra[bin * frames.length + slot] = power[bin]!;
  }
  return spectra;
}

/** These samples, with zeros where they lie outside the clip. */
function cutOut(samples: Float32Array, first: number, count: number): Float32Array {
  if (first >= 0 && first + count <= samples.length) return samples.subarray(first, first + count);
  return new Float32Array(count).map((_, at) => samples[first + at] ?? 0);
}

/** The power that an FFT of `toSize` would give, read off a much finer one by a cubic through four bins. */
export function resampleSpectra(fine: Spectra, frames: number, fromSize: number, toSize: number): Spectra {
  const lastFine = fromSize >> 1;
  const spectra = new Float32Array(((toSize >> 1) + 1) * frames);
  // A real signal's spectrum is mirrored at both ends.
  const rowOf = (bin: number): number => frames * (lastFine - Math.abs(lastFine - Math.abs(bin)));
  for (let bin = 0; bin <= toSize >> 1; bin++) {
    const position = (bin * fromSize) / toSize;
    const below = Math.floor(position);
    const u = position - below;
    const [row0, row1, row2, row3] = [rowOf(below - 1), rowOf(below), rowOf(below + 1), rowOf(below + 2)];
    const weight0 = (-u * (u - 1) * (u - 2)) / 6;
    const weight1 = ((u + 1) * (u - 1) * (u - 2)) / 2;
    const weight2 = (-(u + 1) * u * (u - 2)) / 2;
    const weight3 = ((u + 1) * u * (u - 1)) / 6;
    for (let slot = 0; slot < frames; slot++) {
      const inner = weight1 * fine[row1 + slot]! + weight2 * fine[row2 + slot]!;
      spectra[bin * frames + slot] = Math.abs(inner + weight0 * fine[row0 + slot]! + weight3 * fine[row3 + slot]!);
    }
  }
  return spectra;
}

/** From the power to |X|^exponent. */
export function raiseSpectra(power: Spectra, exponent: number): Spectra {
  if (exponent === 2) return power;
  const raised = new Float32Array(power.length);
  for (let at = 0; at < power.length; at++) raised[at] = Math.sqrt(power[at]!);
  return exponent === 1 ? raised : raised.map((magnitude) => magnitude ** exponent);
}
