// The fixed parts of the VAE: the measure by which it compares frames, and the sources that a note is made of.
import { sumOf } from '../invert/nnls.js';
import { softmax } from '../nn/activations.js';
import { type Matrix, matrix } from '../nn/product.js';
import { joinRows } from '../nn/rows.js';
import { type FrontEnd, toPowers, underLoudest } from './front-end.js';
import { addPartial, noteToHz } from './harmonics.js';

/** Higher ones lie too close together for the bands to part them. */
const HARMONICS = 32;
/** Overlapping humps across the bands, for breath, the attack and the highest harmonics. */
const HUMPS = 16;
export const SOURCES = HARMONICS + HUMPS;
/** Humps start 30 dB under the harmonics. */
const HUMP_POWER = 1e-3;
/** Frames are compared by this power of their band shares, which is near to loudness. */
const LOUDNESS_EXPONENT = 0.25;
/** Keeps the slope of that power finite. */
const LEAST_SHARE = 1e-12;
/** The note enters the networks as octaves from middle C. */
const MIDDLE_C = 60;

const toLoudness = (share: number): number => (share + LEAST_SHARE) ** LOUDNESS_EXPONENT;

/** What a note fixes. */
export interface Voice {
  octave: number;
  /** The band powers of each harmonic and each hump, a row for each. */
  sources: Matrix;
}

/** Some frames of one note. */
export interface VaeFrames {
  voice: Voice;
  /** Each band's share of its frame's power, raised to `LOUDNESS_EXPONENT`. */
  loudness: Float32Array;
}

/** A harmonic past the Nyquist frequency has a row of zeros. */
function harmonicRow(frontEnd: FrontEnd, hz: number): Float32Array {
  const amplitudes = addPartial(new Float32Array(frontEnd.bins), hz / frontEnd.binHz);
  const row = frontEnd.filter(amplitudes.map((amplitude) => amplitude ** 2));
  const total = sumOf(row);
  return hz < frontEnd.config.sampleRate / 2 && total > 0 ? row.map((power) => power / total) : row.fill(0);
}

function humpRow(bands: number, hump: number): Float32Array {
  const spacing = (bands - 1) / (HUMPS - 1);
  const height = (band: number): number => Math.max(0, 1 - Math.abs(band / spacing - hump));
  return Float32Array.from({ length: bands }, (_, band) => (HUMP_POWER * height(band)) / spacing);
}

export function createVoice(frontEnd: FrontEnd, note: number): Voice {
  const harmonics = Array.from({ length: HARMONICS }, (_, index) =>
    harmonicRow(frontEnd, (index + 1) * noteToHz(note)),
  );
  const humps = Array.from({ length: HUMPS }, (_, hump) => humpRow(frontEnd.bands, hump));
  return { octave: (note - MIDDLE_C) / 12, sources: matrix(joinRows([...harmonics, ...humps]), frontEnd.bands) };
}

/** The `loudness` of each frame of `timbreMfcc`. */
export function loudnessOf(frontEnd: FrontEnd, mfcc: Float32Array): Float32Array {
  const values = frontEnd.bandsDbOf(mfcc);
  for (let start = 0; start < values.length; start += frontEnd.bands) {
    const powers = toPowers(underLoudest(values.subarray(start, start + frontEnd.bands)));
    const total = sumOf(powers);
    const loudness = powers.map((power) => toLoudness(power / total));
    values.set(loudness, start);
  }
  return values;
}

/** A differentiable step that keeps no shape. */
export interface DifferentiableStep {
  values: Float32Array;
  backward(gradient: Float32Array): Float32Array;
}

/** From band powers of any level to `loudness`. */
export function loudnessOfPowers(powers: Float32Array, bands: number): DifferentiableStep {
  const logPowers = powers.map((power) => Math.log(power + LEAST_SHARE));
  const shares = softmax.forward({ data: logPowers, shape: [powers.length / bands, bands] });
  const values = shares.output.data.map(toLoudness);
  return {
    values,
    backward(gradient) {
      const slopeAt = (at: number): number =>
        (LOUDNESS_EXPONENT * values[at]!) / (shares.output.data[at]! + LEAST_SHARE);
      const logGradient = shares.backward(gradient.map((slope, at) => slope * slopeAt(at)));
      return logGradient.map((slope, at) => slope / (powers[at]! + LEAST_SHARE));
    },
  };
}
