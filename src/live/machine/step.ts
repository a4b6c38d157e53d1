import { MelstreamError } from '../../errors.js';
import { answerLateCall, close, limitWaitIfNeeded, onContextClosed, onDrained } from './ending.js';
import type { Draft, Effect, MachineEvent } from './events.js';
import { finishJob, startJobs, takeCall } from './jobs.js';
import { announce, report } from './notices.js';
import { hearFromSource, isSwitching, releaseMicrophonesIfAsked, serveResumers } from './sources.js';
import { hasEnded, publicState, type State } from './state.js';

const DEVICE_FAILED =
  "The audio device failed, and the browser has stopped the context. Check the system's sound output, then call resume.";

/** Decides an analyzer's whole life cycle. It changes nothing: it gives the next state, and what is to be done. */
export function step(state: State, event: MachineEvent): { state: State; effects: Effect[] } {
  const draft: Draft = { ...state, effects: [] };
  noteFacts(draft, event);
  if (hasEnded(draft)) takeLateEvent(draft, event);
  else takeEvent(draft, event);
  if (draft.phase === 'starting' || draft.phase === 'live') advance(draft);
  if (publicState(draft) !== publicState(state)) announce(draft);
  limitWaitIfNeeded(draft);

  const { effects, ...next } = draft;
  return { state: next, effects };
}

/** These matter in every phase: after a close, they decide whether the last message can be counted on. */
function noteFacts(draft: Draft, event: MachineEvent): void {
  if (event.kind === 'crashed' || event.kind === 'device-failed') draft.mayBeDead = true;
  if (event.kind !== 'context-changed') return;
  if (event.state === 'closed') onContextClosed(draft);
  else draft.context = event.state;
}

function takeEvent(draft: Draft, event: MachineEvent): void {
  if ('call' in event) {
    takeCall(draft, event);
    return;
  }
  if ('id' in event) {
    hearFromSource(draft, event);
    return;
  }
  switch (event.kind) {
    case 'started':
      onStarted(draft);
      break;
    case 'job-done':
      finishJob(draft, event.error);
      break;
    case 'halted':
      releaseMicrophonesIfAsked(draft);
      break;
    case 'drained':
      onDrained(draft, event.isWhole);
      break;
    case 'device-failed':
      report(draft, new MelstreamError('device-failed', DEVICE_FAILED));
      break;
    case 'crashed':
      close(draft, event.error);
      break;
    case 'close':
      close(draft, event.reason);
  }
}

function takeLateEvent(draft: Draft, event: MachineEvent): void {
  if ('call' in event) answerLateCall(draft, event);
  else if (event.kind === 'close') close(draft, event.reason);
}

function onStarted(draft: Draft): void {
  draft.phase = 'live';
  announce(draft);
  for (const error of draft.earlyErrors) draft.effects.push({ kind: 'report-later', error });
  draft.earlyErrors = [];
}

/** Does whatever has nothing more to wait for. */
function advance(draft: Draft): void {
  startJobs(draft);
  serveResumers(draft);
  const endedBy = draft.source?.endedBy;
  if (endedBy && !isSwitching(draft)) close(draft, endedBy);
}
