/** The frame's samples and their Fourier transform. */
export interface SpectrumValues {
  /** The hop's samples at the analysis rate, in ±1, before any scale or pre-emphasis. Frame after frame they join. */
  samples: Float32Array;
  /** The whole frame's samples, after the `input` options and before the window. Neighbouring frames overlap. */
  waveform: Float32Array;
  /** The sum of the squares of `waveform`, in amplitude². */
  energy: number;
  /** The root mean square of `waveform`, in amplitude: 0.707 for a full-scale sine. */
  rms: number;
  /** The real part of each FFT bin, then the imaginary part of each, in amplitude. */
  complexSpectrum: Float32Array;
  /** The magnitude of each FFT bin, in amplitude. */
  magnitude: Float32Array;
  /** The squared magnitude of each FFT bin, in amplitude². */
  power: Float32Array;
}
