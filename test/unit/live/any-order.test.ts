import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { createPlan } from '../../../src/features/all.js';
import { createAnalyzer, openReader } from '../../../src/index.js';
import { Publisher } from '../../../src/transport/audio/publisher.js';
import { collect, TRANSPORTS } from './fake-audio.js';
import { SimulatedBrowser } from './simulated-browser.js';

/** The hop of a config whose code must first be downloaded. */
const SLOW_HOP = 96;
const downloads = vi.hoisted(() => []);

vi.mock('../../../src/features/load.js', () => ({
  async loadAndPlan(features, config, rate) {
    if (config.stft.hopSize === SLOW_HOP) await new Promise((resolve) => downloads.push(resolve));
    return { ...createPlan(features, config, rate), scripts: [] };
  },
}));

const { waitAsync } = Atomics;
const { write } = Publisher.prototype;
let computed = 0;

beforeAll(() => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'setInterval', 'clearInterval', 'performance'] });
  // Shared memory then wakes its readers by message, which the test can hold back.
  Atomics.waitAsync = undefined;
  Publisher.prototype.write = function () {
    computed++;
    write.call(this);
  };
});

afterAll(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
  Atomics.waitAsync = waitAsync;
  Publisher.prototype.write = write;
});

const withHop = (hopSize: number) => ({ stft: { fftSize: 128, hopSize } });

/** One app with one analyzer, and a record of all that it was promised and told. */
class App {
  analyzer;
  readonly promises = [];
  readonly readers = [];
  readonly controller = new AbortController();
  /** Calls that the next listener makes. */
  readonly nestedCalls = [];
  hasClosed = false;
  promptsAtClose: number | undefined;
  lateListeners = 0;
  wantsMicrophoneOff = false;

  constructor(
    readonly browser: SimulatedBrowser,
    options,
    batchSeconds: number,
  ) {
    const { signal } = this.controller;
    const more = { context: browser.context, signal, features: ['rms'], config: withHop(64), bufferSeconds: 0.1 };
    const starting = createAnalyzer({ ...options, ...more, kernel: 'js' }).then((analyzer) => {
      this.analyzer = analyzer;
      analyzer.subscribe(this.listener, { batchSeconds });
      analyzer.on('drop', this.listener);
      analyzer.on('error', this.listener);
      analyzer.on('statechange', (state) => state === 'closed' || this.listener());
    });
    this.track('start', starting);
  }

  readonly listener = (): void => {
    if (this.hasClosed) this.lateListeners++;
    this.nestedCalls.shift()?.(this, 0);
  };

  track(name: string, promise: Promise<unknown>): void {
    const entry = { name, isSettled: false, code: undefined };
    this.promises.push(entry);
    const settle = (error) => Object.assign(entry, { isSettled: true, code: error && (error.code ?? error) });
    promise.then(() => settle(undefined), settle);
  }

  get unsettled(): string[] {
    return this.promises.filter(({ isSettled }) => !isSettled).map(({ name }) => name);
  }

  close(): void {
    if (this.analyzer) this.track('close', this.analyzer.close());
    else this.controller.abort();
    this.hasClosed = true;
    this.promptsAtClose ??= this.browser.promptsShown;
  }
}

function pause(app: App, releaseMicrophone: boolean): void {
  app.track('pause', app.analyzer.pause({ releaseMicrophone }));
}

const whenOpen = (use) => (app: App, size: number) => app.analyzer.state === 'closed' || use(app, size);

const CALLS = {
  pause: (app) => pause(app, false),
  release(app) {
    app.wantsMicrophoneOff = true;
    pause(app, true);
  },
  resume(app) {
    app.wantsMicrophoneOff = false;
    app.track('resume', app.analyzer.resume());
  },
  flush: (app) => app.track('flush', app.analyzer.flush()),
  reset: (app) => app.track('reset', app.analyzer.reset()),
  configure: (app, size) => app.track('configure', app.analyzer.configure(withHop([32, SLOW_HOP, -1][size % 3]))),
  microphone: (app) => app.track('setSource', app.analyzer.setSource('microphone')),
  node(app, size) {
    const node = app.browser.context.createSource(() => [1]);
    if (size % 3 === 2) node.connect = () => expect.unreachable();
    app.track('setSource', app.analyzer.setSource(node));
  },
  loop: whenOpen((app, size) => {
    const loop = size % 2 ? app.analyzer.frames() : app.analyzer.windows({ feature: 'rms', frames: 2 });
    // It is read only at the end, so it overflows.
    app.readers.push({ loop });
  }),
  reader: whenOpen((app) => {
    const reader = openReader(app.analyzer.createReader());
    reader.on('error', () => {});
    app.readers.push({ reader, loop: reader.frames() });
  }),
};

function onLiveTrack(browser: SimulatedBrowser, size: number, type: string): void {
  const track = browser.liveTracks[size % browser.liveTracks.length];
  if (type === 'ended') track?.stop();
  track?.dispatchEvent(new Event(type));
}

const EVENTS = {
  deliver: ({ browser }, size) => browser.deliver(size),
  render: ({ browser }, size) => browser.render(size % 2 ? size : size ** 2),
  grant: ({ browser }, size) => browser.answerPrompt(size, true),
  deny: ({ browser }, size) => browser.answerPrompt(size, false),
  download: () => downloads.shift()?.(),
  mute: ({ browser }, size) => onLiveTrack(browser, size, size % 2 ? 'mute' : 'unmute'),
  contextState: ({ browser }, size) => browser.setContextState(['suspended', 'interrupted'][size] ?? 'running'),
  nest: (app, size) => app.nestedCalls.push([...Object.values(CALLS), () => app.close()][size]),
  check: checkAtRest,
};

const ENDS = {
  close: (app) => app.close(),
  abort: (app) => app.controller.abort(),
  unplug: ({ browser }, size) => onLiveTrack(browser, size, 'ended'),
  closeContext: ({ browser }) => browser.closeContext(),
  failDevice: ({ browser }) => browser.context.dispatchEvent(new Event('error')),
  crash: ({ browser }) => [...browser.context.processors][0]?.onprocessorerror?.({ message: 'planted' }),
};

/** With every message delivered and no time passed, `state` must be the truth, whatever prompts are open. */
async function checkAtRest(app: App): Promise<void> {
  const { browser, analyzer } = app;
  await browser.settle();
  if (!analyzer || browser.context.state !== 'running' || app.nestedCalls.length > 0) return;
  const { state } = analyzer;
  const isDownloading = downloads.length > 0;
  if (!isDownloading) {
    const mayWait = browser.prompts.length > 0 ? ['setSource', 'resume', 'close'] : ['close'];
    expect(app.unsettled.filter((name) => !mayWait.includes(name))).toEqual([]);
  }
  const wasRefused = app.promises.some(({ name, code }) => name === 'pause' && code);
  if (app.wantsMicrophoneOff && !wasRefused) expect(browser.liveTracks).toHaveLength(0);
  if (!isDownloading) expect(browser.liveTracks.length).toBeLessThanOrEqual(1);

  const before = computed;
  browser.render(3);
  if (state === 'paused' || state === 'closed') expect(computed).toBe(before);
  else if (!isDownloading) expect(computed).toBeGreaterThan(before);
}

async function checkTheEnd(app: App, transport: string): Promise<void> {
  const { browser } = app;
  await nextTurn();
  app.close();
  for (const { loop, reader } of app.readers) app.track(reader ? 'reader' : 'loop', collect(loop));
  await browser.settle();
  browser.render(1);
  await browser.settle();
  // Where the audio thread can send its last message, no timer has a part in the end.
  if (browser.context.state === 'running') expect(app.unsettled).toEqual([]);
  await browser.outwait();
  expect(app.unsettled).toEqual([]);
  expect(app.promises.filter(({ code }) => code && (typeof code !== 'string' || code === 'unsupported'))).toEqual([]);

  while (browser.prompts.length > 0) browser.answerPrompt(0, true);
  for (const finish of downloads.splice(0)) finish();
  await browser.outwait();
  expect({
    lateListeners: app.lateListeners,
    latePrompts: browser.promptsShown - app.promptsAtClose,
    tracks: browser.liveTracks.length,
    listeners: browser.listeners,
    connections: browser.context.nodes.filter(({ inputs }) => inputs.size > 0).length,
    processors: browser.context.state === 'running' ? browser.context.processors.size : 0,
    channels: browser.channels.filter(({ port1, port2 }) => !port1.isClosed && !port2.isClosed).length,
  }).toEqual({ lateListeners: 0, latePrompts: 0, tracks: 0, listeners: 0, connections: 0, processors: 0, channels: 0 });

  // Messages that a closed context held back are counted by its clock. That has tests of its own.
  const isEstimated = browser.context.state === 'closed' && transport === 'messages';
  if (!app.analyzer || isEstimated || (browser.context.length && browser.context.state === 'closed')) return;
  const { delivered, dropped } = app.analyzer.stats;
  expect(delivered + dropped).toBe(computed);
}

const stepOf = (names: string[]) => fc.record({ name: fc.constantFrom(...names), size: fc.nat(10) });
const anyStep = fc.oneof(
  { arbitrary: stepOf(Object.keys(CALLS)), weight: 12 },
  { arbitrary: stepOf(Object.keys(EVENTS)), weight: 18 },
  { arbitrary: stepOf(['deliver', 'check']), weight: 6 },
  { arbitrary: stepOf(Object.keys(ENDS)), weight: 1 },
);
/** Among all the others, the long stories of a microphone would hardly ever come up. */
const microphoneStep = stepOf(['microphone', 'node', 'release', 'resume', 'grant', 'deny', 'deliver', 'check']);
const steps = fc.oneof(
  { arbitrary: fc.array(anyStep, { maxLength: 40, size: 'max' }), weight: 2 },
  { arbitrary: fc.array(microphoneStep, { maxLength: 25, size: 'max' }), weight: 1 },
);
const starts = fc.record({
  transport: fc.constantFrom(...TRANSPORTS),
  isMicrophone: fc.boolean(),
  isBatched: fc.boolean(),
  offlineBlocks: fc.constantFrom(undefined, undefined, undefined, 40),
  meetsStart: fc.constantFrom(false, false, false, false, true),
});

test('in any order of calls and browser events, every promise settles, every frame is counted and all is released', async () => {
  const seen = new Set();
  const property = fc.asyncProperty(starts, steps, async (start, steps) => {
    const { transport, isMicrophone, isBatched, offlineBlocks, meetsStart } = start;
    computed = 0;
    downloads.length = 0;
    vi.clearAllTimers();
    const browser = new SimulatedBrowser(offlineBlocks && 128 * offlineBlocks);
    const source = isMicrophone ? 'microphone' : browser.context.createSource(() => [1]);
    const app = new App(browser, { source, transport }, isBatched ? 0.02 : 0);
    if (!meetsStart) {
      await browser.settle();
      browser.answerPrompt(0, true);
      await browser.settle();
    }

    for (const { name, size } of steps) {
      if (name in CALLS) {
        if (app.analyzer) CALLS[name](app, size);
        // Calls often come with no `await` between them.
        if (size > 5) continue;
      } else {
        await (EVENTS[name] ?? ENDS[name])(app, size);
      }
      await nextTurn();
    }
    // Half of the runs are closed in the middle of whatever they were doing.
    if (steps.length % 2) await checkAtRest(app);
    await checkTheEnd(app, transport);
    for (const { code } of app.promises) seen.add(code);
  });
  await fc.assert(property, { seed: 21, numRuns: 2000 });

  const codes = ['closed', 'aborted', 'context-closed', 'permission-denied', 'source-ended', 'processor-failed'];
  expect([...seen]).toEqual(expect.arrayContaining(codes));
});
