// Notes made of harmonics, whose spectra are known.

export const RATE = 16000;

export const hzOf = (note: number) => 440 * 2 ** ((note - 69) / 12);

/** The amplitude of harmonic k, from 1. */
export const sawtooth = (k: number) => 1 / k;
export const square = (k: number) => (k % 2) / k;
export const mellow = (k: number) => k ** -3;

/** A note that fades in and out over 50 ms. */
export function play(amplitudeOf, note: number, seconds = 0.5, rate = RATE): Float32Array {
  const samples = new Float32Array(seconds * rate);
  for (let k = 1; k * hzOf(note) < 7500; k++) {
    const [amplitude, radians] = [0.3 * amplitudeOf(k), (2 * Math.PI * k * hzOf(note)) / rate];
    for (let at = 0; at < samples.length; at++) samples[at] += amplitude * Math.sin(radians * at + k * k);
  }
  return samples.map((sample, at) => sample * Math.min(1, Math.min(at, samples.length - at) / (0.05 * rate)));
}

/** The amplitude of one sinusoid in the middle half of a clip, by a windowed Fourier sum. */
export function amplitudeAt(samples: Float32Array, hz: number): number {
  const middle = samples.subarray(samples.length / 4, (3 * samples.length) / 4);
  let [real, imaginary] = [0, 0];
  for (const [at, sample] of middle.entries()) {
    const windowed = sample * Math.sin((Math.PI * at) / middle.length) ** 2;
    real += windowed * Math.cos((2 * Math.PI * hz * at) / RATE);
    imaginary += windowed * Math.sin((2 * Math.PI * hz * at) / RATE);
  }
  return (4 * Math.hypot(real, imaginary)) / middle.length;
}
