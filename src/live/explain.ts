import { download } from '../features/load.js';

/** Fetches the functions that turn a failure into an error with its cause and remedy. */
export function explain(): Promise<typeof import('./failures.js')> {
  return download(() => import('./failures.js'));
}
