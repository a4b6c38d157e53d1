// npm run bench -- zoom [--rounds 5]
import { parseArgs } from 'node:util';
import { chromium } from '@playwright/test';
import { chromiumOptions } from '../../../test/support/chromium.js';
import { median } from '../../../test/support/statistics.js';
import { wholeNumber } from '../../arguments.js';
import { checkBound } from '../../bounds.js';
import { figure, markdownTable } from '../format.js';
import { startServer, THIS_CHECKOUT } from './serve.js';

/** A label, the seconds on show at the start, and the gesture. */
const CASES = [
  ['Zooming from the hour to 4 s and back', 3600, { gesture: 'zoom', steps: 120 }],
  ['Panning 30 minutes', 1800, { gesture: 'pan', steps: 30 }],
  ['Panning 8 minutes', 480, { gesture: 'pan', steps: 30 }],
  ['Panning 10 seconds', 10, { gesture: 'pan', steps: 30 }],
];

const { values: flags } = parseArgs({ options: { rounds: { type: 'string', default: '5' } } });
const ROUNDS = wholeNumber('--rounds', flags.rounds);

async function measureAt(ratio: number) {
  const page = await browser.newPage({ deviceScaleFactor: ratio, viewport: { width: 1280, height: 720 } });
  await page.goto(`http://localhost:${server.address().port}/current/`);
  const call = (name, argument?) =>
    page.evaluate(`import('./zoom-page.js').then((page) => page.${name}(${JSON.stringify(argument)}))`);
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable');
  const cpuSeconds = async () =>
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ThreadTime').value;

  const openingMs = await call('open');
  const rows = [];
  for (const [label, secondsOnShow, gesture] of CASES) {
    const [rates, costs] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      await call('show', secondsOnShow);
      const cpuBefore = await cpuSeconds();
      const { pictures, seconds } = await call('turnWheel', gesture);
      costs.push((1000 * ((await cpuSeconds()) - cpuBefore)) / pictures);
      rates.push(pictures / seconds);
    }
    rows.push({ label, ratio, rate: median(rates), cpuMs: median(costs) });
  }
  await page.close();
  return { ratio, openingMs, rows };
}

const server = await startServer({ current: THIS_CHECKOUT });
const browser = await chromium.launch(chromiumOptions());
try {
  const results = [await measureAt(1), await measureAt(2)];
  const rows = results.flatMap(({ rows }) => rows);
  console.log(`Chromium ${browser.version()}, the median of ${ROUNDS} rounds\n`);
  console.log(
    markdownTable([
      ['An hour, as a spectrogram and a waveform', 'Pixel ratio', 'Pictures a second', 'CPU ms a picture'],
      ...rows.map(({ label, ratio, rate, cpuMs }) => [label, ratio, figure(rate), figure(cpuMs)]),
    ]),
  );
  for (const { label, ratio, rate } of rows)
    checkBound(`${label}, ratio ${ratio}: pictures a second`, rate, { atLeast: 30 });
  for (const { ratio, openingMs } of results) {
    checkBound(`Opening the hour, ratio ${ratio}: ms of the longest frame`, openingMs, { atMost: 100 });
  }
} finally {
  await browser.close();
  server.close();
}
