/** Volume and timbre, taken apart (Kawaguchi and Kitamura, 2023). */
export interface TimbreValues {
  /** The sum of the magnitudes of all bins, in amplitude. */
  totalAmplitude: number;
  /** The MFCC of the spectrum over its sum, so that volume plays no part. In the unit of `logMel`. */
  timbreMfcc: Float32Array;
}
