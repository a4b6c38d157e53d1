// npm run bench -- view [--rounds 10] [--seconds 2] [--only REGEX] [--baseline BUILT_CHECKOUT]
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { chromium } from '@playwright/test';
import { chromiumOptions } from '../../../test/support/chromium.js';
import { median } from '../../../test/support/statistics.js';
import { builtCheckout, positiveNumber, wholeNumber } from '../../arguments.js';
import { checkBound } from '../../bounds.js';
import { figure, markdownTable } from '../format.js';
import { startServer, THIS_CHECKOUT } from './serve.js';

/** Long enough to fill a spectrogram of the default length. */
const WARM_UP_SECONDS = 10;
/** Unlike the CPU time, how often a view wakes the page does not follow the machine's speed. */
const WAKES = {
  'A spectrogram': { atLeast: 1, atMost: 40 },
  'A spectrogram, messages': { atLeast: 1, atMost: 40 },
  'A spectrogram in a Worker': { atMost: 5 },
  'A spectrogram in a Worker, messages': { atMost: 5 },
};

const { values: flags } = parseArgs({
  options: {
    rounds: { type: 'string', default: '10' },
    seconds: { type: 'string', default: '2' },
    only: { type: 'string', default: '' },
    baseline: { type: 'string' },
  },
});
const ROUNDS = wholeNumber('--rounds', flags.rounds);
const SECONDS = positiveNumber('--seconds', flags.seconds);
const baseline = flags.baseline && builtCheckout(flags.baseline);
const checkouts = { current: THIS_CHECKOUT, baseline };

/** A label, the checkout whose build is measured, and the call of page.js that sets the case up. */
const CASES = [
  ['An empty animation loop', 'current', 'emptyLoop', {}],
  ['The same, with a listener', 'current', 'emptyLoop', { withListener: true }],
  ['Baseline: a spectrogram', 'baseline', 'spectrogram', {}],
  ['A spectrogram', 'current', 'spectrogram', {}],
  ['A spectrogram, messages', 'current', 'spectrogram', { transport: 'messages' }],
  ['A spectrogram, `frameRate: 60`', 'current', 'spectrogram', { frameRate: 60 }],
  ['A spectrogram, `seconds: 60`', 'current', 'spectrogram', { seconds: 60 }],
  ['Bars', 'current', 'bars', {}],
  ['A spectrogram in a Worker', 'current', 'inWorker', {}],
  ['A spectrogram in a Worker, messages', 'current', 'inWorker', { transport: 'messages' }],
].filter(([label, checkout]) => checkouts[checkout] && label.match(flags.only));

async function openCase([label, checkout, setUp, options]) {
  const page = await browser.newPage();
  await page.goto(`http://localhost:${server.address().port}/${checkout}/`);
  const call = (name, argument?) =>
    page.evaluate(`import('./page.js').then((page) => page.${name}(${JSON.stringify(argument)}))`);
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable');
  const cpuSeconds = async () =>
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ThreadTime').value;

  /** Runs the page for a while. Each figure is for a second of the audio context's clock. */
  async function measure(seconds: number) {
    await call('resume');
    await sleep(200);
    const before = await call('read');
    const cpuBefore = await cpuSeconds();
    await sleep(1000 * seconds);
    const cpuAfter = await cpuSeconds();
    const after = await call('read');
    await call('suspend');
    const elapsed = after.seconds - before.seconds;
    const perSecond = (name) => (after[name] - before[name]) / elapsed;
    return [(1000 * (cpuAfter - cpuBefore)) / elapsed, perSecond('animationFrames'), perSecond('wakes')];
  }

  await call(setUp, options);
  await measure(WARM_UP_SECONDS);
  return { label, measure, rounds: [] };
}

const server = await startServer(checkouts);
const browser = await chromium.launch(chromiumOptions('--autoplay-policy=no-user-gesture-required'));
try {
  const cases = [];
  for (const row of CASES) cases.push(await openCase(row));
  // The cases take turns, so that a change in the machine's speed meets them all.
  for (let round = 0; round < ROUNDS; round++) {
    for (const { measure, rounds } of cases) rounds.push(await measure(SECONDS));
  }
  const medians = (rounds) => rounds[0].map((_, column) => figure(median(rounds.map((round) => round[column]))));
  console.log(`Chromium ${browser.version()}, the median of ${flags.rounds} rounds of ${flags.seconds} s\n`);
  console.log(
    markdownTable([
      ['The main thread, each second', 'CPU ms', 'Animation frames', 'Wakes for frames'],
      ...cases.map(({ label, rounds }) => [label, ...medians(rounds)]),
    ]),
  );
  for (const { label, rounds } of cases) {
    const wakes = median(rounds.map(([, , wakes]) => wakes));
    if (label in WAKES) checkBound(`${label}: wakes a second`, wakes, WAKES[label]);
  }
} finally {
  await browser.close();
  server.close();
}
