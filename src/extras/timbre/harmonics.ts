import type { FrontEnd } from './front-end.js';

/** The deviation, in bins, of the Gaussian that is nearest to a Hann window's main lobe. */
const LOBE_WIDTH = 0.82;
/** How far a real partial strays from its harmonic, as a share of its frequency. */
const STRAY = 0.003;
/** Beyond this many deviations a lobe is negligible. */
const LOBE_REACH = 5;
/** The comb's amplitude between its teeth. */
const COMB_FLOOR = 0.02;

/** The fundamental of a MIDI note, in Hz. */
export function noteToHz(note: number): number {
  return 440 * 2 ** ((note - 69) / 12);
}

/** Adds the amplitude spectrum of one partial, with a peak of 1 at `centre`, which is counted in bins. */
export function addPartial(spectrum: Float32Array, centre: number): Float32Array {
  const width = Math.hypot(LOBE_WIDTH, STRAY * centre);
  const first = Math.max(0, Math.ceil(centre - LOBE_REACH * width));
  const last = Math.min(spectrum.length - 1, centre + LOBE_REACH * width);
  for (let bin = first; bin <= last; bin++) spectrum[bin]! += Math.exp(-0.5 * ((bin - centre) / width) ** 2);
  return spectrum;
}

/** The power spectrum of a note whose harmonics are all equally strong. */
export function combPowers({ bins, binHz }: FrontEnd, note: number): Float32Array {
  const comb = new Float32Array(bins).fill(COMB_FLOOR);
  const spacing = noteToHz(note) / binHz;
  for (let harmonic = 1; harmonic * spacing < bins; harmonic++) addPartial(comb, harmonic * spacing);
  return comb.map((amplitude) => amplitude ** 2);
}
