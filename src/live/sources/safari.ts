/** What Safari does to media that a page analyses. It is read from WebKit's source and bug reports. */
import { warn } from '../../config/advice.js';

/** Only Safari has one. */
export function audioSessionType(): string | undefined {
  return (navigator as { audioSession?: { type: string } }).audioSession?.type;
}

/**
 * iOS stops a context that sounds once its page is in the background, unless the audio session is one that plays. The
 * choice of type is left to the app, since 'playback' would end any recording on the page.
 */
export function warnOfBackgroundSilence(): void {
  const type = audioSessionType();
  if (type === undefined || type.startsWith('play')) return;
  warn(
    'On iOS, an element that was analysed stops playing in the background. ' +
      "Set navigator.audioSession.type to 'playback', or to 'play-and-record' if the page also records.",
  );
}

/** Whether it plays HLS or a stream with no end, of which Safari gives Web Audio only zeros (WebKit bug 195043). */
export function playsStreamedMedia({ currentSrc, duration }: HTMLMediaElement): boolean {
  // A MediaRecorder's file states no duration either, and may begin with real silence.
  const mayBeStreamed = currentSrc.startsWith('http') || navigator.vendor.startsWith('Apple');
  return /\.m3u8\b/i.test(currentSrc) || (duration === Number.POSITIVE_INFINITY && mayBeStreamed);
}
