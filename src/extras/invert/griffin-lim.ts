import type { FeatureMatrix } from '../../features/frame.js';
import { seededRandom } from '../../random.js';
import { offsetMagnitude } from './bands.js';
import type { FrameTransform } from './frame-transform.js';
import { frameOf } from './matrices.js';
import type { FramingConfig, GriffinLimOptions } from './options.js';
import { Synthesis } from './synthesis.js';

/** Estimated frames do not taper as real ones do. Dividing by the thin edge of a lone window would make a click. */
const FADE_BELOW = 0.5;

/** Fast Griffin-Lim (Perraudin, Balazs and Søndergaard, 2013): samples whose STFT has nearly this magnitude. */
export function recoverSamples(
  magnitude: FeatureMatrix,
  framing: FramingConfig,
  { iterations = 32, momentum = 0.99, seed = 0, length }: GriffinLimOptions,
): Float32Array<ArrayBuffer> {
  const target = offsetMagnitude(magnitude, -framing.stft.magnitudeOffset);
  const synthesis = new Synthesis(framing, magnitude.shape[0], length, FADE_BELOW);
  const { transform } = synthesis;
  const random = seededRandom(seed);
  const estimate = synthesis.createSignal();
  const previous = synthesis.createSignal();
  const ahead = synthesis.createSignal();

  synthesis.overlapAdd(estimate, (frame) => drawPhases(transform, frameOf(target, frame), random));
  for (let iteration = 0; iteration < iterations; iteration++) {
    // The STFT is linear, so the momentum can act on samples, and no complex spectrogram is ever stored.
    for (let at = 0; at < ahead.length; at++) ahead[at] = estimate[at]! + momentum * (estimate[at]! - previous[at]!);
    previous.set(estimate);
    synthesis.overlapAdd(estimate, (frame, start) => {
      transform.forward(ahead, start);
      imposeMagnitude(transform, frameOf(target, frame));
    });
  }
  return synthesis.finish(estimate);
}

function drawPhases({ real, imaginary }: FrameTransform, magnitude: Float32Array, random: () => number): void {
  for (let bin = 0; bin < magnitude.length; bin++) {
    const radians = 2 * Math.PI * random();
    real[bin] = magnitude[bin]! * Math.cos(radians);
    imaginary[bin] = magnitude[bin]! * Math.sin(radians);
  }
}

function imposeMagnitude({ real, imaginary }: FrameTransform, magnitude: Float32Array): void {
  for (let bin = 0; bin < magnitude.length; bin++) {
    const re = real[bin]!;
    const im = imaginary[bin]!;
    const power = re * re + im * im;
    const gain = power > 0 ? magnitude[bin]! / Math.sqrt(power) : 0;
    real[bin] = gain * re;
    imaginary[bin] = gain * im;
  }
}
