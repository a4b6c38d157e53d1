import { controlCases } from './control.js';
import { elementCases } from './elements.js';
import { endCases, stalledEndCases } from './ends.js';
import { frameCases } from './frames.js';
import { Bench, isWebKit, Skip, variant } from './kit.js';
import { sourceCases } from './sources.js';
import { stallCases } from './stalls.js';
import { streamCases } from './streams.js';

const TIME_LIMIT_MS = 60_000;
/** WebKit passes all messages through the page's thread. On a small machine, more cases only hold each other up. */
const CASES_AT_ONCE = isWebKit && variant.wakesByMessage ? 2 : 6;
/** These open contexts of their own, and each of those takes a real-time thread. */
const MEDIA_CASES_AT_ONCE = 3;

// One case stops the page's timers.
const { setTimeout } = window;
const results = [];
const running = new Set<string>();

/** Lets the server tell a slow page from one that hangs, and say where. */
function reportProgress(): void {
  const body = `${results.length} cases were done, and these were running: ${[...running].join('; ')}`;
  fetch('progress', { method: 'POST', body }).catch(() => {});
}

async function run([name, body]): Promise<void> {
  running.add(name);
  reportProgress();
  const bench = new Bench();
  const deadline = new Promise((_, reject) => {
    setTimeout(() => reject(new Error(`It never finished. ${bench.describe()}`)), TIME_LIMIT_MS);
  });
  try {
    await Promise.race([body(bench), deadline]).finally(() => bench.close());
    results.push({ name, outcome: 'passed', notes: bench.notes });
  } catch (error) {
    results.push({ name, outcome: error instanceof Skip ? 'skipped' : 'failed', reason: error.message });
  }
  running.delete(name);
  // Chromium has about 124 WebAssembly memories, and a closed worklet keeps its own until it is collected.
  globalThis.gc?.();
}

async function runAll(queue: unknown[], atOnce: number): Promise<void> {
  const work = async () => {
    while (queue.length > 0) await run(queue.shift());
  };
  await Promise.all(Array.from({ length: variant.has('serial') ? 1 : atOnce }, work));
}

const uncaught = (reason: unknown) =>
  results.push({ name: 'nothing is uncaught', outcome: 'failed', reason: `${reason}` });
addEventListener('error', (event) => uncaught(event.message));
addEventListener('unhandledrejection', (event) => uncaught(event.reason));

if (variant.has('noWaitAsync')) Atomics.waitAsync = undefined;
// No source depends on the kernel, and they are the slowest cases.
const needsSources = variant.kernel === 'simd' || variant.has('brief');
const cases = Object.entries({
  ...frameCases,
  ...controlCases,
  ...endCases,
  ...(needsSources && sourceCases),
});
const dependsOnHost = ([name]) => name in sourceCases || /side by side|Worker gets/.test(name);
const isInBriefRun = ([name]) => dependsOnHost([name]) || (variant.has('control') && name in controlCases);
const isChosen = ([name]) => new RegExp(variant.only).test(name);
await runAll((variant.has('brief') ? cases.filter(isInBriefRun) : cases).filter(isChosen), CASES_AT_ONCE);
if (variant.has('media')) {
  await runAll(Object.entries({ ...elementCases, ...streamCases }).filter(isChosen), MEDIA_CASES_AT_ONCE);
}
if (variant.has('stalls')) await runAll(Object.entries({ ...stallCases, ...stalledEndCases }).filter(isChosen), 1);

// No driver is needed: the server takes the results, and names the next page.
const answer = await fetch('results', {
  method: 'POST',
  body: JSON.stringify({ agent: navigator.userAgent, results }),
});
const next = await answer.text();
if (next) location.assign(next);
