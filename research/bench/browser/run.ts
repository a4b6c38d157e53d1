// npm run bench -- browser [--seconds 30] [--rounds 30] [--only REGEX] [--cases REGEX] [--baseline BUILT_CHECKOUT]
// --only picks measurements by their function's name, and --cases picks the audio thread's rows.
import assert from 'node:assert/strict';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { chromium } from '@playwright/test';
import { scalarFeatures, vectorFeatures } from '../../../src/features/all.js';
import { chromiumOptions } from '../../../test/support/chromium.js';
import { startServer } from '../../../test/support/server.js';
import { median, quantile } from '../../../test/support/statistics.js';
import { builtCheckout, positiveNumber, UsageError, wholeNumber } from '../../arguments.js';
import { check, checkEach } from '../../bounds.js';
import { figure, markdownTable } from '../format.js';

const BLOCK_MICROSECONDS = (1e6 * 128) / 48000;
const TRANSPORTS = ['shared-memory', 'messages'];
const WARM_UP_SECONDS = 5;
/** A context that is resumed starts with a burst of blocks. */
const SETTLING_MS = 300;
/** Code that runs once a frame takes this long to reach V8's optimising compilers. */
const OPTIMISED_AFTER_SECONDS = 30;

const { values: flags } = parseArgs({
  options: {
    seconds: { type: 'string', default: '30' },
    rounds: { type: 'string', default: '30' },
    only: { type: 'string', default: '' },
    cases: { type: 'string', default: '' },
    baseline: { type: 'string' },
  },
});
const ROUNDS = wholeNumber('--rounds', flags.rounds);
const SECONDS = positiveNumber('--seconds', flags.seconds);
const baseline = flags.baseline && builtCheckout(flags.baseline);
const BASELINE_FOLDER = '/baseline/';
/** A label and the options for each transport, and with `--baseline` for that build's too. */
const WINDOW_VARIANTS = TRANSPORTS.flatMap((transport) => [
  [transport, { transport }],
  ...(baseline ? [[`${transport}, baseline`, { transport, library: `${BASELINE_FOLDER}index.js` }]] : []),
]);
const server = await startServer();
const browser = await chromium.launch(chromiumOptions('--autoplay-policy=no-user-gesture-required'));

function sendBaselineFile(route) {
  const { pathname } = new URL(route.request().url());
  return route.fulfill({ path: join(baseline, 'dist/standalone', basename(pathname)) });
}

/** `call` runs one of the exports of page.ts in the new page. */
async function openPage() {
  const page = await browser.newPage();
  if (baseline) await page.route(`${server.origin}${BASELINE_FOLDER}*`, sendBaselineFile);
  await page.goto(`${server.origin}/test/support/blank.html`);
  // As text: the TypeScript loader would add helpers to a function that the page does not have.
  const call = (name, ...args) =>
    page.evaluate(`import('/research/bench/browser/page.ts').then((page) => page.${name}(...${JSON.stringify(args)}))`);
  return { page, call };
}

async function withPage(use) {
  const { page, call } = await openPage();
  try {
    return await use(call, page);
  } finally {
    await page.close();
  }
}

async function trace(page, category: string, seconds: number) {
  await browser.startTracing(page, { categories: [category] });
  await sleep(1000 * seconds);
  return JSON.parse(String(await browser.stopTracing())).traceEvents;
}

function spread(values: number[]): string[] {
  assert(values.length > 50, 'The trace has too few events.');
  return [0.5, 0.99, 1].map((fraction) => figure(quantile(values, fraction)));
}

/** The processor's calls. `dur` is on the wall clock and `tdur` is the thread's CPU time, both in µs. */
async function traceBlocks(page): Promise<{ dur: number; tdur: number }[]> {
  const events = await trace(page, 'disabled-by-default-webaudio.audionode', SECONDS / ROUNDS);
  return events.filter(({ name, dur }) => dur && name === 'AudioWorkletHandler::Process');
}

/** Each case has a page of its own. They take turns, so that a change in the machine's speed meets them all. */
async function audioThread() {
  const everything = [...Object.keys(vectorFeatures), ...Object.keys(scalarFeatures)];
  const isChosen = ([label]) => label.match(flags.cases);
  const setUps = [
    ['One that only wakes the page for windows', 'addWakingProcessor', 8],
    ['One that only wakes the page for frames', 'addWakingProcessor', 1],
    ['keyword, windows of stride 8', 'listenToWindows'],
    ['keyword, windows of stride 8, messages', 'listenToWindows', { transport: 'messages' }],
    ['keyword', 'listen', 'keyword'],
    ['keyword, messages', 'listen', 'keyword', { transport: 'messages' }],
    ['keyword, TypeScript kernel', 'listen', 'keyword', { kernel: 'js' }],
    ['whisper', 'listen', 'whisper'],
    ['music', 'listen', 'music'],
    ['music, every feature', 'listen', 'music', { features: everything }],
  ];
  const cases = [];
  for (const [label, ...setUp] of [['An empty processor', 'addEmptyProcessor'], ...setUps.filter(isChosen)]) {
    const { page, call } = await openPage();
    await call(...setUp);
    cases.push({ label, page, call, blocks: [] });
  }
  await sleep(1000 * OPTIMISED_AFTER_SECONDS);
  for (const { call } of cases) await call('suspend');

  const fresh = [['keyword, just started']].filter(isChosen).map(([label]) => ({ label, blocks: [] }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { page, call, blocks } of cases) {
      await call('resume');
      blocks.push(...(await traceBlocks(page)));
      await call('suspend');
    }
    for (const { blocks } of fresh) {
      await withPage(async (call, page) => {
        await call('listen', 'keyword');
        blocks.push(...(await traceBlocks(page)));
      });
    }
  }
  for (const { page } of cases) await page.close();

  const costs = (blocks, clock: 'dur' | 'tdur') => blocks.map((block) => block[clock] ?? 0);
  const added = (blocks, clock: 'dur' | 'tdur') => {
    const microseconds = quantile(costs(blocks, clock), 0.99) - quantile(costs(cases[0].blocks, clock), 0.99);
    return `${((100 * microseconds) / BLOCK_MICROSECONDS).toFixed(1)}%`;
  };
  const slowBlocks = [...cases, ...fresh].map(({ blocks }) => quantile(costs(blocks, 'tdur'), 0.99));
  checkEach('µs of CPU time for a block, p99', slowBlocks, { atMost: BLOCK_MICROSECONDS });
  return markdownTable([
    ['µs per block', 'median', 'p99', 'maximum', 'Added at p99, share of a block', 'The same in CPU time'],
    ...[...cases, ...fresh].map(({ label, blocks }) => [
      label,
      ...spread(costs(blocks, 'dur')),
      added(blocks, 'dur'),
      added(blocks, 'tdur'),
    ]),
  ]);
}

async function delivery() {
  const rows = [['ms from the block to the listener', 'median', 'p99', 'maximum']];
  const cases = [
    ...TRANSPORTS.map((transport) => [`A frame, ${transport}`, false, { transport }]),
    ...WINDOW_VARIANTS.map(([variant, options]) => [`A window, ${variant}`, true, options]),
  ];
  for (const [label, byWindows, options] of cases) {
    const marks = new Map<string, number>();
    const events = await withPage(async (call, page) => {
      await call('markDeliveries', byWindows, options);
      await sleep(1000 * WARM_UP_SECONDS);
      return trace(page, 'devtools.timeline', SECONDS);
    });
    for (const { name, args, ts } of events) {
      if (name === 'TimeStamp') marks.set(args.data.message, ts);
    }
    const frames = [...marks].filter(([mark]) => mark.startsWith('frame'));
    const delays = frames.map(([mark, ts]) => (ts - marks.get(mark.replace('frame', 'block'))) / 1000);
    rows.push([label, ...spread(delays.filter(Number.isFinite))]);
  }
  return markdownTable(rows);
}

/** Opens a page for each `[label, function of page.ts, ...arguments]`, lets them all warm up, and suspends them. */
async function openCases(setUps, prepare?: string) {
  const cases = [];
  for (const [label, ...setUp] of setUps) {
    const { page, call } = await openPage();
    if (prepare) await call(prepare);
    await call(...setUp);
    cases.push({ label, page, call });
  }
  await sleep(1000 * WARM_UP_SECONDS);
  for (const { call } of cases) await call('suspend');
  return cases;
}

/** Lets the cases run in turns, and returns for each the growth, in each round, of the counters that `read` gives. */
async function takeTurns(cases, secondsPerTurn: number, read): Promise<number[][][]> {
  const growths = cases.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, each] of cases.entries()) {
      await each.call('resume');
      await sleep(SETTLING_MS);
      const before = await read(each);
      await sleep(1000 * secondsPerTurn);
      growths[at].push((await read(each)).map((value, counter) => value - before[counter]));
      await each.call('suspend');
    }
  }
  for (const { page } of cases) await page.close();
  return growths;
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/** What a subscription costs the page's main thread. */
async function waking() {
  const cases = await openCases(
    [
      ['No analyzer', 'addNothing'],
      ...TRANSPORTS.flatMap((transport) => [
        [`Every frame, ${transport}`, 'listen', 'keyword', { transport }],
        [`A spectrogram alone, ${transport}`, 'showSpectrogram', 10, { transport }],
      ]),
      ...WINDOW_VARIANTS.map(([variant, options]) => [`Windows of stride 8, ${variant}`, 'listenToWindows', options]),
    ],
    'startCountingWakes',
  );
  for (const each of cases) {
    each.session = await each.page.context().newCDPSession(each.page);
    await each.session.send('Performance.enable');
  }
  const growths = await takeTurns(cases, SECONDS / ROUNDS, async ({ call, session }) => {
    const [audioSeconds, wakes] = await call('readWakes');
    const { metrics } = await session.send('Performance.getMetrics');
    return [audioSeconds, wakes, 1000 * metrics.find(({ name }) => name === 'ThreadTime').value];
  });
  const perSecond = (rounds, counter: number) =>
    sum(rounds.map((round) => round[counter])) / sum(rounds.map(([seconds]) => seconds));
  // The page with no analyzer shows what the measuring itself costs.
  const added = (rounds) => perSecond(rounds, 2) - perSecond(growths[0], 2);
  const ofWindows = growths.filter((_, at) => cases[at].label.startsWith('Windows'));
  checkEach(
    'Wakes a second for 12.5 windows',
    ofWindows.map((rounds) => perSecond(rounds, 1)),
    { atLeast: 1, atMost: 14 },
  );
  return markdownTable([
    ['Main thread, for a second of audio', 'Wakes', 'CPU ms'],
    ...growths.map((rounds, at) => [cases[at].label, figure(perSecond(rounds, 1)), figure(added(rounds))]).slice(1),
  ]);
}

/** A context that misses its deadlines falls behind the wall clock. */
async function lag() {
  const cases = await openCases([
    ['No processor', 'addNothing'],
    ['An empty processor', 'addEmptyProcessor'],
    ['keyword, windows of stride 8', 'listenToWindows'],
    ['keyword', 'listen', 'keyword'],
  ]);
  const growths = await takeTurns(cases, SECONDS / 10, ({ call }) => call('readClocks'));
  const percents = growths.map((rounds) => rounds.map(([wall, audio]) => 100 * (1 - audio / wall)));
  const addedLags = percents.slice(2).map((values) => median(values.map((value, round) => value - percents[1][round])));
  checkEach("Median lag over the empty processor's, %", addedLags, { atMost: 0.1 });
  const withInterval = (values: number[]) => {
    const mean = sum(values) / ROUNDS;
    const variance = sum(values.map((value) => (value - mean) ** 2)) / (ROUNDS - 1);
    return `${mean.toFixed(2)} ±${(2 * Math.sqrt(variance / ROUNDS)).toFixed(2)}`;
  };
  return markdownTable([
    ['Lag of the context, %, ±2 standard errors', 'Behind the wall clock', 'More than the empty processor'],
    ...percents.map((values, at) => [
      cases[at].label,
      withInterval(values),
      withInterval(values.map((value, round) => value - percents[1][round])),
    ]),
  ]);
}

async function firstFrame() {
  const times = [];
  while (times.length < 9) times.push(await withPage((call) => call('millisecondsToFirstFrame')));
  checkEach('ms to the first frame', times, { atLeast: 0 });
  return `From createAnalyzer to the first frame, on a running context: ${figure(median(times))} ms`;
}

const capacity = () =>
  withPage(async (call) => {
    let held = 'none';
    for (const count of [25, 50, 100, 150, 200, 300, 400]) {
      const { keepsTime, simd } = await call('holds', count);
      if (held === 'none') check(keepsTime, `A context keeps time with ${count} analyzers`);
      if (!keepsTime) return `Keyword analyzers on one context: ${held}; ${count} were too many`;
      held = `${count}, of which ${simd} on SIMD`;
    }
    return `Keyword analyzers on one context: at least ${held}`;
  });

try {
  console.log(`Chromium ${browser.version()}, a 48 kHz context, ${flags.seconds} s for each figure`);
  const measures = Object.entries({ audioThread, waking, lag, delivery, firstFrame, capacity });
  const chosen = measures.filter(([name]) => name.match(flags.only));
  if (chosen.length === 0) throw new UsageError(`--only matches none of ${measures.map(([name]) => name).join(', ')}.`);
  for (const [, measure] of chosen) console.log(`\n${await measure()}`);
} finally {
  await browser.close();
  await server.close();
}
