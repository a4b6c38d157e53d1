import { execFileSync } from 'node:child_process';
import type { Browser, Page } from '@playwright/test';

const MIB = 2 ** 20;

/** Chromium's own counts for a page, such as `AudioWorkletProcessors`, after it has collected the page's garbage. */
export async function countObjects(page: Page): Promise<Record<string, number>> {
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.collectGarbage');
  await session.send('Performance.enable');
  const { metrics } = await session.send('Performance.getMetrics');
  await session.detach();
  return Object.fromEntries(metrics.map(({ name, value }) => [name, value]));
}

/** In MiB: what the page's objects and buffers hold, and what its processes do, the audio thread included. Collect first. */
export async function measureMemory(page: Page): Promise<{ heap: number; resident: number }> {
  const session = await page.context().newCDPSession(page);
  const { usedSize, embedderHeapUsedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
  await session.detach();
  const browser = await page.context().browser().newBrowserCDPSession();
  const { processInfo } = await browser.send('SystemInfo.getProcessInfo');
  await browser.detach();
  const ids = processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => id);
  const kibibytes = `${execFileSync('ps', ['-o', 'rss=', '-p', ids.join()])}`.trim().split(/\s+/).map(Number);
  return {
    heap: (usedSize + embedderHeapUsedSize + backingStorageSize) / MIB,
    resident: kibibytes.reduce((sum, size) => sum + size) / 1024,
  };
}

/** Traces the audio thread while `action` runs: its garbage collections, and the microseconds of CPU of each render. */
export async function traceAudioThread(browser: Browser, page: Page, action: () => Promise<unknown>) {
  await browser.startTracing(page, { categories: ['v8', 'devtools.timeline', 'webaudio'] });
  await action();
  const { traceEvents } = JSON.parse(`${await browser.stopTracing()}`);
  const threadOf = ({ pid, tid }) => `${pid}/${tid}`;
  const isAudioThread = ({ name, args }) => name === 'thread_name' && /AudioWorklet/.test(args.name);
  const threads = new Set(traceEvents.filter(isAudioThread).map(threadOf));
  const events = traceEvents.filter((event) => threads.has(threadOf(event)));
  const renders = events.filter(({ name }) => name === 'RealtimeAudioDestinationHandler::Render');
  return {
    collections: events.filter(({ name }) => name === 'MinorGC' || name === 'MajorGC'),
    renderMicroseconds: renders.map(({ tdur, dur }) => tdur ?? dur ?? 0).sort((a, b) => a - b),
    tracedSeconds: (renders.at(-1)?.ts - renders[0]?.ts) / 1e6,
  };
}
