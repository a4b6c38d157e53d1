/** Whether someone is speaking. */
export interface SpeechValues {
  /** The probability of speech, 0 to 1, from a small bundled network. 0.5 is a good threshold. */
  speech: number;
}
