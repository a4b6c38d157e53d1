import { attempt, find, showText } from './page.js';

/** Something that a visitor waits for: a permission, a recording, a long file. */
export interface Task {
  /** Aborts when the visitor cancels the task, or starts another. */
  signal: AbortSignal;
  /** Shows what the page waits for, with a Cancel button, until the task ends. `fraction` runs from 0 to 1. */
  report(text: string, fraction?: number): void;
}

const bar = document.body.appendChild(document.createElement('div'));
bar.id = 'task';
bar.ariaLive = 'polite';
bar.innerHTML = `
  <div class="panel" hidden>
    <p></p>
    <button type="button">Cancel</button>
    <progress aria-hidden="true"></progress>
  </div>`;
const panel = find('.panel', bar);
const progress = find<HTMLProgressElement>('progress', bar);

let current = new AbortController();
let queue = Promise.resolve();

function showProgress(text: string, fraction?: number): void {
  panel.hidden = false;
  showText(find('p', panel), text);
  if (fraction === undefined) progress.removeAttribute('value');
  else progress.value = fraction;
}

function cancelTask(): void {
  current.abort();
  panel.hidden = true;
}

/**
 * Cancels the page's last task, and runs `action` once that one has ended, so an action should heed its signal.
 * A failure is shown on the page, unless the task was cancelled.
 */
export function runTask(action: (task: Task) => unknown): Promise<void> {
  cancelTask();
  current = new AbortController();
  const { signal } = current;
  const report: Task['report'] = (text, fraction) => {
    if (!signal.aborted) showProgress(text, fraction);
  };

  async function run(): Promise<void> {
    try {
      if (!signal.aborted) await action({ signal, report });
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      panel.hidden = true;
    }
  }
  queue = queue.then(() => attempt(run));
  return queue;
}

/** Stops waiting for `promise` when the task is cancelled. It is for work that takes no signal. */
export function unlessCancelled<T>(promise: Promise<T>, { signal }: Task): Promise<T> {
  return new Promise((resolve, reject) => {
    promise.then(resolve, reject);
    if (signal.aborted) reject(signal.reason);
    signal.addEventListener('abort', () => reject(signal.reason));
  });
}

find('button', bar).onclick = cancelTask;
