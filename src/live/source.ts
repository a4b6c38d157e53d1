import type { Lifetime } from './lifetime.js';

/** What a source is connected to, and whom it tells of its troubles. */
export interface SourceHost {
  input: AudioNode;
  context: AudioContext;
  /** Whether the context came in the `context` option. */
  isContextGiven: boolean;
  /** Ends when the source is replaced or released, or the analyzer closes. */
  lifetime: Lifetime;
  isPaused(): boolean;
  /** The frames are of a silence that is not real. The message names the cause and the remedy. */
  onSilence(message: string): void;
  /** The system has taken the source, or has given it back. */
  onInterruption(isInterrupted: boolean): void;
  /** The source will never be heard again. */
  onEnd(message: string): void;
}

/** A source that is ready: its permission is given, and its code is loaded. */
export interface Source {
  /** Feeds the host's input, until the host's lifetime ends. */
  connect(): void;
  microphone?: MediaTrackSettings;
  mediaTime?(time: number): number | undefined;
}

export const TRACK_ENDED = 'The audio track ended, as when a microphone is unplugged. Start a new analyzer.';
export const TRACK_MUTED =
  'The browser gives the audio track no sound, as when another tab or a call takes the microphone. ' +
  'Wait for it to come back, or call setSource.';
