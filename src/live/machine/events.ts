/** What goes into the machine, and what comes out. */
import type { MelstreamError } from '../../errors.js';
import type { AnalyzerState } from '../../subscriptions/types.js';
import type { CallId, State } from './state.js';

/** A call of the app's. The machine answers each with one 'resolve' or 'reject'. */
export type CallEvent =
  | { kind: 'configure' | 'flush' | 'reset' | 'resume'; call: CallId }
  | { kind: 'pause'; call: CallId; releaseMicrophone: boolean }
  | { kind: 'set-source'; call: CallId; isMicrophone: boolean };

export type SourceEvent =
  | { kind: 'source-opened'; id: CallId }
  /** It was refused, or will never be heard again. */
  | { kind: 'source-failed'; id: CallId; error: MelstreamError }
  | { kind: 'source-silent'; id: CallId; error: MelstreamError }
  | { kind: 'source-interrupted'; id: CallId; isInterrupted: boolean };

export type MachineEvent =
  | CallEvent
  | SourceEvent
  /** The processor has its first config, and the app is about to get the analyzer. */
  | { kind: 'started' }
  /** Answers a job's effect: 'configure', 'flush', 'reset' or 'set-paused'. */
  | { kind: 'job-done'; error?: MelstreamError }
  /** Answers 'halt'. */
  | { kind: 'halted' }
  /** Answers 'drain'. */
  | { kind: 'drained'; isWhole: boolean }
  | { kind: 'context-changed'; state: AudioContextState }
  | { kind: 'device-failed' }
  | { kind: 'crashed'; error: MelstreamError }
  /** From `close()`, the signal, or a start that failed. */
  | { kind: 'close'; reason: MelstreamError };

export type Effect =
  | { kind: 'resolve'; call: CallId }
  | { kind: 'reject'; call: CallId; error: MelstreamError }

  // For the processor.
  | { kind: 'configure'; call: CallId }
  | { kind: 'flush' }
  | { kind: 'reset' }
  | { kind: 'set-paused'; isPaused: boolean }
  /** Pauses it at once, ahead of the jobs. */
  | { kind: 'halt' }

  // For the sources.
  | { kind: 'open-source'; id: CallId }
  /** Opens the current source anew, under this number. */
  | { kind: 'reopen-microphone'; id: CallId }
  | { kind: 'attach-source'; id: CallId }
  /** Turns it off, and remembers how to open it again. */
  | { kind: 'release-microphone'; id: CallId }
  | { kind: 'discard-source'; id: CallId }

  // For the subscribers and the readers.
  | { kind: 'announce'; state: AnalyzerState }
  | { kind: 'report'; error: MelstreamError }
  /** Reports it in a later task, once the app has had the chance to listen. */
  | { kind: 'report-later'; error: MelstreamError }
  /** Delivers the frames from before the job that was just done. */
  | { kind: 'deliver-frames' }
  /** Delivers the frames that reach past the end of an offline rendering. */
  | { kind: 'deliver-tail' }
  /** Reads an offline rendering to its end. */
  | { kind: 'drain' }
  /** Ends the loops and the readers. After a whole rendering the listeners stay, for `flush`. */
  | { kind: 'end-stream'; failure: MelstreamError | undefined; keepsListeners: boolean }
  | { kind: 'remove-listeners' }
  /** The last message may never come, so the wait for it must not be endless. */
  | { kind: 'limit-wait' }

  // For all that was opened.
  | { kind: 'release-all'; reason: MelstreamError };

/** The next state and its effects, while `step` builds them. Its fields are replaced, and never changed in place. */
export interface Draft extends State {
  readonly effects: Effect[];
}
