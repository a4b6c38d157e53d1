/** The ways in which an analyzer ends. */
import { closedError, contextClosedError, MelstreamError } from '../../errors.js';
import type { CallEvent, Draft } from './events.js';
import { answersCall } from './jobs.js';
import { allJobs, type CallId, hasEnded, type State } from './state.js';

/** The first reason stands. */
export function close(draft: Draft, reason: MelstreamError): void {
  if (!hasEnded(draft)) {
    const isAsked = reason.code === 'closed' || reason.code === 'aborted';
    draft.effects.push({ kind: 'end-stream', failure: isAsked ? undefined : reason, keepsListeners: false });
    releaseAll(draft, reason);
  } else if (reason.code === 'closed') {
    draft.effects.push({ kind: 'remove-listeners' });
  } else {
    return;
  }
  draft.phase = 'closed';
}

export function onContextClosed(draft: Draft): void {
  draft.mayBeDead = true;
  if (draft.phase === 'live' && draft.isOffline) {
    draft.phase = 'draining';
    draft.effects.push({ kind: 'drain' });
  } else if (draft.phase === 'starting' || draft.phase === 'live') {
    close(draft, contextClosedError());
  }
}

export function onDrained(draft: Draft, isWhole: boolean): void {
  if (!isWhole) {
    const message = 'The rendering ended, and its last frames never came. Await createAnalyzer before startRendering.';
    close(draft, new MelstreamError('context-closed', message));
    return;
  }
  // The processor answers no more calls, but it has sent ahead what `flush` would give.
  const flushes = allJobs(draft).filter(({ kind }) => kind === 'flush');
  if (flushes.length > 0) draft.effects.push({ kind: 'deliver-tail' });
  draft.effects.push({ kind: 'end-stream', failure: undefined, keepsListeners: true });
  releaseAll(
    draft,
    closedError(),
    flushes.map(({ call }) => call),
  );
  draft.phase = 'rendered';
}

export function answerLateCall(draft: Draft, { kind, call }: CallEvent): void {
  const givesTail = kind === 'flush' && draft.phase === 'rendered';
  if (givesTail) draft.effects.push({ kind: 'deliver-tail' }, { kind: 'resolve', call });
  else draft.effects.push({ kind: 'reject', call, error: closedError() });
}

/** A stream ends with a message. A timer stands in only where the audio thread may be unable to send one. */
export function limitWaitIfNeeded(draft: Draft): void {
  const mayNotAnswer = draft.mayBeDead || draft.context === 'interrupted';
  if (!hasEnded(draft) || !mayNotAnswer || draft.isWaitLimited) return;
  draft.isWaitLimited = true;
  draft.effects.push({ kind: 'limit-wait' });
}

function releaseAll(draft: Draft, reason: MelstreamError, fulfilled: readonly CallId[] = []): void {
  draft.effects.push({ kind: 'release-all', reason });
  for (const call of unansweredCalls(draft)) {
    draft.effects.push(fulfilled.includes(call) ? { kind: 'resolve', call } : { kind: 'reject', call, error: reason });
  }
  draft.reason = reason;
  draft.attempts = [];
  draft.runningJob = undefined;
  draft.waitingJobs = [];
  draft.resumers = [];
}

/** In the order in which they were made. */
function unansweredCalls(state: State): CallId[] {
  const jobs = allJobs(state).filter((job) => answersCall(state, job));
  const attempts = state.attempts.filter(({ isReopening }) => !isReopening);
  const calls = [...jobs.map(({ call }) => call), ...attempts.map(({ id }) => id), ...state.resumers];
  return calls.sort((a, b) => a - b);
}
