/** All that decides what an analyzer does next. It is plain data, and holds nothing of the browser's. */
import type { MelstreamError } from '../../errors.js';
import type { AnalyzerState } from '../../subscriptions/types.js';

/** Numbers the calls. An attempt to open a source has the number of the call that asked for it. */
export type CallId = number;

/**
 * 'draining': an offline context has finished, and its last frames are on their way. 'rendered': they have come, and
 * `flush` can still give those that reach past its end.
 */
export type Phase = 'starting' | 'live' | 'draining' | 'rendered' | 'closed';

export interface SourceStatus {
  readonly id: CallId;
  readonly isMicrophone: boolean;
  /** The microphone is off for a pause. */
  readonly isReleased: boolean;
  /** The system has taken it for a while. */
  readonly isInterrupted: boolean;
  /** Why it will never be heard again. That closes the analyzer, unless another source is on its way. */
  readonly endedBy?: MelstreamError;
}

/** A source that is not heard yet. */
export interface Attempt extends SourceStatus {
  /** False while it waits for a permission prompt, or for its context to start. */
  readonly isOpen: boolean;
  /** It brings back a released microphone, for `resume`. */
  readonly isReopening: boolean;
  /** A trouble that is reported if it becomes the source. */
  readonly silence?: MelstreamError;
}

/** What takes its turn with the processor. A change of source is two jobs: 'hush', and then 'attach'. */
export type Job =
  | { readonly kind: 'configure' | 'flush' | 'reset' | 'resume' | 'hush' | 'attach'; readonly call: CallId }
  | { readonly kind: 'pause'; readonly call: CallId; readonly releaseMicrophone: boolean };

export interface State {
  phase: Phase;
  /** Present in the phases 'rendered' and 'closed'. */
  reason: MelstreamError | undefined;

  /** What feeds the processor. Absent only at the start. */
  source: SourceStatus | undefined;
  /** Oldest first. With one here, an attached source is switching, and a released one is reopening. */
  attempts: readonly Attempt[];

  runningJob: Job | undefined;
  waitingJobs: readonly Job[];
  /** The calls of `resume` that wait for a source. They hold up no job. */
  resumers: readonly CallId[];

  /** What the latest of `pause` and `resume` has asked for, whether or not it has had its turn. */
  isPauseAsked: boolean;
  isReleaseAsked: boolean;
  /** As the calls that have had their turn left it. */
  isPausedInTurn: boolean;

  isOffline: boolean;
  /** The last state of the context while it was open. */
  context: Exclude<AudioContextState, 'closed'>;
  /** The audio thread may never answer again: its context was closed, its device has failed, or it has crashed. */
  mayBeDead: boolean;
  /** The wait for the stream's last message has been given a time limit. */
  isWaitLimited: boolean;
  /** What went wrong during the start, when nobody could be listening. */
  earlyErrors: readonly MelstreamError[];
}

export function initialState(isOffline: boolean): State {
  return {
    phase: 'starting',
    reason: undefined,
    source: undefined,
    attempts: [],
    runningJob: undefined,
    waitingJobs: [],
    resumers: [],
    isPauseAsked: false,
    isReleaseAsked: false,
    isPausedInTurn: false,
    isOffline,
    context: 'suspended',
    mayBeDead: false,
    isWaitLimited: false,
    earlyErrors: [],
  };
}

export function hasEnded({ phase }: State): boolean {
  return phase === 'rendered' || phase === 'closed';
}

/** The analyzer's `state`. */
export function publicState(state: State): AnalyzerState {
  if (hasEnded(state)) return 'closed';
  if (state.isPauseAsked || state.source?.isReleased) return 'paused';
  if (state.context === 'running' && state.source?.isInterrupted) return 'interrupted';
  return state.context;
}

/** The running job and those that wait. */
export function allJobs({ runningJob, waitingJobs }: State): readonly Job[] {
  return runningJob ? [runningJob, ...waitingJobs] : waitingJobs;
}
