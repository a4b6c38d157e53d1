// Griffin-Lim finds each frame's phases nearly on its own at this long hop, and a held note then wavers.
// A note's pitch is known, so its phases can be written down instead.
import type { FeatureMatrix } from '../../features/frame.js';
import type { OwnedFloats } from '../../owned-floats.js';
import { seededRandom } from '../../random.js';
import { inverseStft } from '../invert/inverse-stft.js';
import { mapFrames } from '../invert/matrices.js';
import type { FrontEnd } from './front-end.js';
import { noteToHz } from './harmonics.js';

/** Half the width of a Hann window's main lobe. */
const LOBE_BINS = 2;
/** Short enough to keep an attack sharp. */
const FADE_SECONDS = 0.005;

/** The samples run from the first frame's centre to the last one's, and would click at both. */
function fadeEnds(samples: Float32Array, sampleRate: number): void {
  const length = Math.min(FADE_SECONDS * sampleRate, samples.length);
  for (let at = 0; at < length; at++) {
    samples[at]! *= at / length;
    samples[samples.length - 1 - at]! *= at / length;
  }
}

/** Samples in which the bins around each harmonic turn as one steady sinusoid, and all others are noise. */
export function soundHarmonics(magnitude: FeatureMatrix, frontEnd: FrontEnd, note: number): OwnedFloats {
  const { bins, binHz, config } = frontEnd;
  const random = seededRandom(0);
  const spacing = noteToHz(note) / binHz;
  const turnsPerHop = (noteToHz(note) * config.stft.hopSize) / config.sampleRate;
  // Harmonics that all start together would make a train of clicks.
  const firstTurns = Array.from({ length: Math.ceil(bins / spacing) + 1 }, random);

  const spectrum = mapFrames(magnitude, 2 * bins, (amplitudes, parts, frame) => {
    for (let bin = 0; bin < bins; bin++) {
      const harmonic = Math.round(bin / spacing);
      const isInLobe = harmonic > 0 && Math.abs(bin - harmonic * spacing) < LOBE_BINS;
      // The window's centre is half a frame from the FFT's origin, which adds half a turn from bin to bin.
      const turns = isInLobe ? firstTurns[harmonic]! + harmonic * turnsPerHop * frame + bin / 2 : random();
      parts[bin] = amplitudes[bin]! * Math.cos(2 * Math.PI * turns);
      parts[bins + bin] = amplitudes[bin]! * Math.sin(2 * Math.PI * turns);
    }
  });
  const samples = inverseStft(spectrum, { config });
  fadeEnds(samples, config.sampleRate);
  return samples;
}
