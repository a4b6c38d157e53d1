/**
 * Wraps slow work that reads the page's controls. All the calls that come during one run share a single next run, so
 * the many steps of a slider cost two runs, and the last run sees the last value.
 */
export function coalesce(work: () => Promise<void>): () => Promise<void> {
  let idle = Promise.resolve();
  let next: Promise<void> | undefined;
  return () => {
    next ??= idle.then(() => {
      next = undefined;
      return work();
    });
    // The caller gets the failure. The run after it goes ahead.
    idle = next.catch(() => {});
    return next;
  };
}
