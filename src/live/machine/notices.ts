/** What the machine tells the app, besides the answers to its calls. */
import type { MelstreamError } from '../../errors.js';
import type { Draft } from './events.js';
import { publicState } from './state.js';

export function announce(draft: Draft): void {
  if (draft.phase === 'live' || draft.phase === 'draining') {
    draft.effects.push({ kind: 'announce', state: publicState(draft) });
  }
}

/** For a trouble that leaves the analyzer running. */
export function report(draft: Draft, error: MelstreamError): void {
  if (draft.phase === 'starting') draft.earlyErrors = [...draft.earlyErrors, error];
  else draft.effects.push({ kind: 'report', error });
}
