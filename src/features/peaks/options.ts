/** The outline of the signal. */
export interface PeaksValues {
  /** The least and the greatest of the hop's `samples`, in ±1: what `createWaveform` draws. */
  peaks: Float32Array;
}
