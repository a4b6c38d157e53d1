import type { Family } from '../../plan/family.js';
import type { Stage } from '../../plan/graph.js';
import type { Row } from '../../plan/matrix.js';
import { divide, largest } from '../scaling/plan.js';
import { binFrequencies, power } from '../spectrum/plan.js';

/** A smaller weight changes nothing, and could make slow denormals. */
const NEGLIGIBLE_WEIGHT = 1e-10;

/** The power of each pitch class from C, over that of the strongest. The filters are Ellis's, as in librosa. */
const chroma: Stage = (graph) => {
  const { tuningHz } = graph.config;
  const binHz = graph.need(binFrequencies);
  // In semitones from A5. Bin 0 is put an octave and a half under bin 1.
  const pitchOf = (bin: number): number => 12 * Math.log2(((bin || 2 ** -1.5) * binHz[1]!) / tuningHz) - 12;
  const rows = Array.from({ length: 12 }, (): Row => ({ first: 0, weights: [] }));
  for (const bin of binHz.keys()) {
    const pitch = pitchOf(bin);
    const width = Math.max(1, pitchOf(bin + 1) - pitch);
    const bumps = rows.map((_, pitchClass) => {
      const semitones = pitch + 9 - pitchClass;
      return Math.exp(-2 * ((semitones - 12 * Math.round(semitones / 12)) / width) ** 2);
    });
    // Each bin has unit norm, under a bell around A5 with a deviation of two octaves.
    const gain = Math.exp(-0.5 * (pitch / 24) ** 2) / Math.hypot(...bumps);
    for (const [pitchClass, bump] of bumps.entries()) {
      rows[pitchClass]!.weights.push(bump > NEGLIGIBLE_WEIGHT ? gain * bump : 0);
    }
  }
  const output = graph.product(rows, graph.need(power).values);
  return { values: divide(graph, output, largest(graph, output)) };
};

export const family: Family = {
  vectors: { chroma },
};
