/** The spectrum folded into one octave. */
export interface ChromaValues {
  /** The power of the 12 pitch classes from C, over that of the strongest, as librosa's `chroma_stft`. */
  chroma: Float32Array;
}
