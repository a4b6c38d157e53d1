/** The spectrum folded into one octave. */
export interface ChromaValues {
  /**
   * The power of the 12 pitch classes from C, over that of the strongest, as librosa's `chroma_stft`. It misnames low
   * notes, which lie closer together than the FFT's bins: `chromaCqt` does not.
   */
  chroma: Float32Array;
}
