/** The queue of jobs. The processor does one at a time, so calls take effect in their order. */
import { MelstreamError } from '../../errors.js';
import type { CallEvent, Draft, Effect } from './events.js';
import { askForSource, attach, findAttempt, hasMicrophone, releaseMicrophonesIfAsked } from './sources.js';
import type { CallId, Job, State } from './state.js';

export function takeCall(draft: Draft, event: CallEvent): void {
  if (event.kind === 'set-source') {
    askForSource(draft, event.call, event.isMicrophone);
    return;
  }
  if (event.kind === 'pause') {
    draft.isPauseAsked = true;
    draft.isReleaseAsked ||= event.releaseMicrophone;
    // The job ahead may be waiting for a download, and the frames must stop now.
    if (draft.runningJob) draft.effects.push({ kind: 'halt' });
  }
  if (event.kind === 'resume') {
    draft.isPauseAsked = false;
    draft.isReleaseAsked = false;
  }
  draft.waitingJobs = [...draft.waitingJobs, event];
}

/** Starts jobs until one has to wait for the processor. */
export function startJobs(draft: Draft): void {
  while (!draft.runningJob && draft.waitingJobs.length > 0) {
    const job = draft.waitingJobs[0]!;
    draft.waitingJobs = draft.waitingJobs.slice(1);
    const effect = startJob(draft, job);
    if (!effect) continue;
    draft.runningJob = job;
    draft.effects.push(effect);
  }
}

export function finishJob(draft: Draft, failure: MelstreamError | undefined): void {
  const job = draft.runningJob!;
  draft.runningJob = undefined;
  draft.effects.push({ kind: 'deliver-frames' });
  if (job.kind === 'flush') draft.effects.push({ kind: 'deliver-tail' });
  const error = failure ?? (job.kind === 'pause' ? finishPause(draft, job.releaseMicrophone) : undefined);
  if (!answersCall(draft, job)) return;
  draft.effects.push(error ? { kind: 'reject', call: job.call, error } : { kind: 'resolve', call: job.call });
}

/**
 * A change of source answers its call last, and only if the source was attached: a refused or stale attempt has had its
 * answer. The calls of `resume` that waited for a source are answered together.
 */
export function answersCall({ source, resumers }: State, { kind, call }: Job): boolean {
  if (kind === 'hush') return false;
  return kind !== 'attach' || (source?.id === call && !resumers.includes(call));
}

/** Returns what the processor is to do, if anything. */
function startJob(draft: Draft, { kind, call }: Job): Effect | undefined {
  switch (kind) {
    case 'configure':
      return { kind, call };
    case 'flush':
    case 'reset':
      return { kind };
    case 'pause':
      draft.isPausedInTurn = true;
      return updatePause(draft);
    case 'resume':
      return startResume(draft, call);
    case 'hush':
      // No frame may hold the sound of two sources.
      return draft.source && findAttempt(draft, call) ? { kind: 'set-paused', isPaused: true } : undefined;
    case 'attach':
      return startAttach(draft, call);
  }
}

function startResume(draft: Draft, call: CallId): Effect | undefined {
  draft.isPausedInTurn = false;
  if (!draft.source!.isReleased) return updatePause(draft);
  draft.resumers = [...draft.resumers, call];
  return undefined;
}

function startAttach(draft: Draft, call: CallId): Effect | undefined {
  const attempt = findAttempt(draft, call);
  if (attempt) attach(draft, attempt);
  // The first source comes before the first config, so there is no analysis to start again.
  if (draft.phase !== 'starting') return updatePause(draft);
  if (attempt) draft.effects.push({ kind: 'resolve', call });
  return undefined;
}

function updatePause({ isPausedInTurn, isPauseAsked, source }: State): Effect {
  return { kind: 'set-paused', isPaused: isPausedInTurn || isPauseAsked || source!.isReleased };
}

function finishPause(draft: Draft, releaseMicrophone: boolean): MelstreamError | undefined {
  releaseMicrophonesIfAsked(draft);
  if (!releaseMicrophone || hasMicrophone(draft)) return undefined;
  draft.isReleaseAsked = false;
  const message = "The analyzer is paused, but releaseMicrophone needs the source 'microphone'. Stop your own tracks.";
  return new MelstreamError('invalid-option', message);
}
