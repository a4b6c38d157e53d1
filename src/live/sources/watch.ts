import type { SourceHost } from './types.js';

const POLL_MS = 250;
/** A trouble must be seen this often in a row. A page that swaps two tracks has none for a moment. */
const POLLS_TO_BELIEVE = 4;

/** Why a source is not heard. */
export interface Trouble {
  /** Names the cause and the remedy. */
  message: string;
  /** 'ended' is for good. 'interrupted' is the system's doing, and shows in `state`. */
  kind: 'silent' | 'interrupted' | 'ended';
}

/**
 * Looks at a source now and then, and reports each lasting trouble once. No event tells of what the page itself does
 * to a stream. Returns the function that looks at once, and with `true` believes what it sees.
 */
export function watch(host: SourceHost, findTrouble: () => Trouble | undefined): (isCertain?: boolean) => void {
  let seen: Trouble | undefined;
  let polls = 0;
  let isReported = false;

  function look(isCertain = false): void {
    const trouble = findTrouble();
    if (trouble?.message !== seen?.message) {
      if (seen?.kind === 'interrupted') host.onInterruption(false);
      polls = 0;
      isReported = false;
    }
    seen = trouble;
    // While it is paused, a page may do as it likes with its source.
    const isLasting = polls >= POLLS_TO_BELIEVE && !host.isPaused();
    if (!trouble || isReported || !(isCertain || isLasting)) return;

    isReported = true;
    if (trouble.kind === 'interrupted') host.onInterruption(true);
    if (trouble.kind === 'ended') host.onEnd(trouble.message);
    else host.onSilence(trouble.message);
  }

  look();
  const timer = setInterval(() => {
    polls = host.isPaused() ? 0 : polls + 1;
    look();
  }, POLL_MS);
  host.lifetime.defer(() => clearInterval(timer));
  return look;
}
