/** Loudness and peak meters. They read all channels at the input's own rate, before the downmix and the `input` options. */
export interface MeterValues {
  /** The loudness of the last 0.4 s, by ITU-R BS.1770, in LUFS. −120 on silence. */
  lufsMomentary: number;
  /** The loudness of the last 3 s, in LUFS. −120 on silence. */
  lufsShortTerm: number;
  /** The gated loudness since the start or the last `reset` or `flush`, in LUFS. −120 until 0.4 s have been over −70 LUFS. */
  lufsIntegrated: number;
  /** How far the short-term loudness has varied in that same time, by EBU Tech 3342, in LU. 0 for the first 3 s. */
  loudnessRange: number;
  /** The hop's highest peak in any channel, oversampled four times, in dBTP. −120 on silence. */
  truePeak: number;
  /** Of left and right over the last 0.3 to 0.4 s: 1 if they are alike or mono, −1 if opposed, 0 if unrelated or silent. */
  stereoCorrelation: number;
}
