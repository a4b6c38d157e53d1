/** Whether this interval leads from a pitch up to one of its harmonics. */
export function isHarmonic(semitones: number): boolean {
  const harmonic = Math.round(2 ** (semitones / 12));
  return harmonic > 1 && Math.abs(semitones - 12 * Math.log2(harmonic)) < 0.5;
}
