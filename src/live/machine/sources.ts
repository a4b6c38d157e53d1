/** Opening, changing and releasing sources. A source opens outside the queue of jobs, so a prompt holds up no call. */
import type { MelstreamError } from '../../errors.js';
import type { Draft, SourceEvent } from './events.js';
import { announce, report } from './notices.js';
import { type Attempt, allJobs, type CallId, type State } from './state.js';

export function askForSource(draft: Draft, id: CallId, isMicrophone: boolean): void {
  const attempt = addAttempt(draft, id, { isMicrophone, isReopening: false });
  if (isMicrophone && draft.isReleaseAsked) {
    // It is only chosen now. `resume` will open it.
    onOpened(draft, attempt);
  } else {
    draft.effects.push({ kind: 'open-source', id });
  }
}

/** News of a source that has been discarded or released is no news. */
export function hearFromSource(draft: Draft, event: SourceEvent): void {
  const attempt = findAttempt(draft, event.id);
  if (attempt && !attempt.isReleased) hearFromAttempt(draft, attempt, event);

  const { source } = draft;
  if (source?.id !== event.id || source.isReleased) return;
  if (event.kind === 'source-failed') draft.source = { ...source, endedBy: event.error };
  if (event.kind === 'source-interrupted') draft.source = { ...source, isInterrupted: event.isInterrupted };
  if (event.kind === 'source-silent') report(draft, event.error);
}

export function findAttempt({ attempts }: State, id: CallId): Attempt | undefined {
  return attempts.find((attempt) => attempt.id === id);
}

export function isSwitching(state: State): boolean {
  return state.attempts.length > 0 || allJobs(state).some(({ kind }) => kind === 'attach');
}

export function hasMicrophone({ source, attempts }: State): boolean {
  return Boolean(source?.isMicrophone) || attempts.some(({ isMicrophone }) => isMicrophone);
}

/** Makes an open attempt the source. Older attempts are stale from now on, as this one would have replaced them. */
export function attach(draft: Draft, attempt: Attempt): void {
  for (const stale of draft.attempts.slice(0, draft.attempts.indexOf(attempt))) {
    discardAttempt(draft, stale);
    if (!stale.isReopening) draft.effects.push({ kind: 'resolve', call: stale.id });
  }
  if (draft.source) draft.effects.push({ kind: 'discard-source', id: draft.source.id });

  const { id, isMicrophone, isReleased, isInterrupted, silence } = attempt;
  draft.attempts = draft.attempts.filter((other) => other !== attempt);
  draft.source = { id, isMicrophone, isReleased, isInterrupted };
  draft.effects.push({ kind: 'attach-source', id });
  // `info.microphone` must change before the new source gives a frame.
  announce(draft);
  if (silence) report(draft, silence);
}

/** The processor must be paused, or it would analyse the silence that follows. */
export function releaseMicrophonesIfAsked(draft: Draft): void {
  if (!draft.isReleaseAsked) return;
  for (const attempt of draft.attempts) {
    if (attempt.isMicrophone && attempt.isOpen && !attempt.isReleased) releaseAttempt(draft, attempt);
  }
  const { source } = draft;
  if (!source?.isMicrophone || source.isReleased) return;
  draft.source = { id: source.id, isMicrophone: true, isReleased: true, isInterrupted: false };
  draft.effects.push({ kind: 'release-microphone', id: source.id });
}

/** Once no other source is on its way, the calls of `resume` either have one or need the microphone back. */
export function serveResumers(draft: Draft): void {
  const id = draft.resumers.at(-1);
  if (id === undefined || isSwitching(draft)) return;
  // A reopened microphone that a later pause has released again needs a later `resume`.
  const isWanted = !draft.isReleaseAsked && id !== draft.source!.id;
  if (draft.source!.isReleased && isWanted) {
    addAttempt(draft, id, { isMicrophone: true, isReopening: true });
    draft.effects.push({ kind: 'reopen-microphone', id });
    return;
  }
  for (const call of draft.resumers) draft.effects.push({ kind: 'resolve', call });
  draft.resumers = [];
}

function hearFromAttempt(draft: Draft, attempt: Attempt, event: SourceEvent): void {
  switch (event.kind) {
    case 'source-opened':
      onOpened(draft, attempt);
      break;
    case 'source-failed':
      onRefused(draft, attempt, event.error);
      break;
    case 'source-silent':
      updateAttempt(draft, attempt.id, { silence: event.error });
      break;
    case 'source-interrupted':
      updateAttempt(draft, attempt.id, { isInterrupted: event.isInterrupted });
  }
}

function onOpened(draft: Draft, attempt: Attempt): void {
  const call = attempt.id;
  updateAttempt(draft, call, { isOpen: true });
  if (attempt.isMicrophone && draft.isReleaseAsked) releaseAttempt(draft, attempt);
  draft.waitingJobs = [...draft.waitingJobs, { kind: 'hush', call }, { kind: 'attach', call }];
}

function onRefused(draft: Draft, attempt: Attempt, error: MelstreamError): void {
  discardAttempt(draft, attempt);
  const calls = attempt.isReopening ? draft.resumers : [attempt.id];
  for (const call of calls) draft.effects.push({ kind: 'reject', call, error });
  if (attempt.isReopening) draft.resumers = [];
}

function addAttempt(draft: Draft, id: CallId, kind: Pick<Attempt, 'isMicrophone' | 'isReopening'>): Attempt {
  const attempt = { id, ...kind, isOpen: false, isReleased: false, isInterrupted: false };
  draft.attempts = [...draft.attempts, attempt];
  return attempt;
}

function updateAttempt(draft: Draft, id: CallId, change: Partial<Attempt>): void {
  draft.attempts = draft.attempts.map((attempt) => (attempt.id === id ? { ...attempt, ...change } : attempt));
}

function releaseAttempt(draft: Draft, { id }: Attempt): void {
  updateAttempt(draft, id, { isReleased: true, isInterrupted: false, silence: undefined });
  draft.effects.push({ kind: 'release-microphone', id });
}

function discardAttempt(draft: Draft, { id }: Attempt): void {
  draft.attempts = draft.attempts.filter((attempt) => attempt.id !== id);
  draft.effects.push({ kind: 'discard-source', id });
}
