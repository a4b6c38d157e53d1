/** An AudioContext: native, or made by standardized-audio-context or Tone.js. */
export interface ContextLike {
  /** Hz. */
  readonly sampleRate: number;
  /** The context's clock, in seconds. */
  readonly currentTime: number;
}

/** Tone.js wraps its context. The contexts of standardized-audio-context have the native methods. */
export const unwrap = (context: ContextLike): AudioContext =>
  (context as { rawContext?: AudioContext }).rawContext ?? (context as AudioContext);

/** The samples that an offline context will render. Other contexts have no length. */
export const offlineLength = (context: ContextLike): number | undefined => (context as OfflineAudioContext).length;
