/** Loudness in the bands of hearing, as Meyda computes it. */
export interface LoudnessValues {
  /** The summed magnitude in each of 24 Bark bands, to the power 0.23. No unit. */
  specificLoudness: Float32Array;
  /** The sum of `specificLoudness`. No unit: it is neither sones nor LUFS. For LUFS, take `lufsMomentary`. */
  loudness: number;
  /** Zwicker's sharpness: the centre of the loudness, with high bands stressed. No unit. */
  perceptualSharpness: number;
  /** The squared share of the loudness that lies outside the loudest band, from 0 to 1. */
  perceptualSpread: number;
}
