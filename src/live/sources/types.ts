import type { ContextLike } from '../resources/context.js';
import type { Lifetime } from '../resources/lifetime.js';

/** An AudioNode: native, or made by standardized-audio-context or Tone.js. */
export interface NodeLike {
  /** The context in which the analyzer will run. */
  readonly context: ContextLike;
  /** Adds a destination. The analyzer connects itself beside yours. */
  connect(destination: never): unknown;
}

/** What an analyzer can listen to. A media element stays audible. */
export type AudioSource = 'microphone' | MediaStream | HTMLMediaElement | NodeLike;

/** How to listen to a source. */
export interface SourceOptions {
  /** The one channel to analyse, from 0. Default: the mean of all; in `setSource`, the choice so far. */
  channel?: number;
  /** Which microphone, from `enumerateDevices()`. Default: the browser's choice. */
  deviceId?: string;
  /** For the microphone. Echo cancellation, noise suppression and gain control are off unless you ask for them. */
  constraints?: MediaTrackConstraints;
}

export const hasMethod = (value: unknown, method: string): boolean => typeof Object(value)[method] === 'function';

export const isNode = (source: unknown): source is NodeLike =>
  hasMethod(source, 'connect') && 'context' in Object(source);
export const isStream = (source: unknown): source is MediaStream => hasMethod(source, 'getAudioTracks');
export const isElement = (source: unknown): source is HTMLMediaElement => hasMethod(source, 'canPlayType');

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

/** What a source that feeds its host can tell. None of it keeps the source in memory. */
export interface SourceFacts {
  microphone?: MediaTrackSettings;
  mediaClock?: { mediaTime(contextTime: number): number };
}

export const TRACK_ENDED = 'The audio track ended, as when a microphone is unplugged. Start a new analyzer.';
export const TRACK_MUTED =
  'The browser gives the audio track no sound, as when another tab or a call takes the microphone. ' +
  'Wait for it to come back, or call setSource.';
