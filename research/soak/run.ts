/** `npm run research -- soak [MINUTES]`: a subscriber and a canvas on each transport for 30 minutes, beside a control, then two stalls. */
import { setTimeout as sleep } from 'node:timers/promises';
import { measureMemory } from '../../test/browser/live/probes.js';
import { median } from '../../test/support/statistics.js';
import { positiveNumber, UsageError } from '../arguments.js';
import { check } from '../bounds.js';
import { openPage } from './open-page.js';

const READINGS = 30;
/** The clock and the count are not read at quite the same moment. */
const FRAMES_UNDER_WAY = 25;
/** One frame kept each second, or a few bytes of every frame, would pass these in half an hour. */
const GROWTH_LIMITS_MIB = { heap: 0.5, resident: 10 };

if (process.argv.length > 3) throw new UsageError('Give only the number of minutes.');
const minutes = positiveNumber('MINUTES', process.argv[2] ?? '30');

const { page, close } = await openPage('--js-flags=--expose-gc --single-threaded-gc');
const read = () => page.evaluate(() => window.read());

for (const transport of ['shared-memory', 'messages']) {
  await page.evaluate((transport) => window.listen({ transport }, true), transport);
}

await page.evaluate(() => window.startControl());

const memory = [];
for (let reading = 1; reading <= READINGS; reading++) {
  await sleep((60_000 * minutes) / READINGS);
  // The inspector's own collection runs many rounds, which can stall a busy machine for longer than the ring lasts.
  await page.evaluate(() => window.gc());
  const { heap, resident } = await measureMemory(page);
  memory.push({ heap, resident });
  const frames = (await read())
    .map(
      ({ received, missing, longestWait }) => `${received} (${missing} lost, longest wait ${longestWait.toFixed(1)} s)`,
    )
    .join(' and ');
  const time = ((minutes * reading) / READINGS).toFixed(1).padStart(5);
  console.log(`${time} min: frames ${frames}, heap ${heap.toFixed(2)} MiB, resident ${resident.toFixed(1)} MiB`);
}
await page.screenshot({ path: 'test-results/soak.png' });

const percent = (share: number) => `${(100 * share).toFixed(2)}%`;
const controlLag = await page.evaluate(() => window.readControlLag());
for (const { transport, received, due, lag, missing, dropped, disordered, notFinite, longestWait } of await read()) {
  check(
    received > 0 && Math.abs(received - due) < FRAMES_UNDER_WAY,
    `${transport}: ${received} frames of the ${Math.round(due)} due by the context's clock, ` +
      `never more than ${longestWait.toFixed(2)} s apart`,
  );
  console.log(
    `       its context fell behind the wall clock by ${percent(lag)}, and the control by ${percent(controlLag)}`,
  );
  check(missing + dropped + disordered + notFinite === 0, `${transport}: none lost, out of order or not finite`);
}
for (const [kind, limit] of Object.entries(GROWTH_LIMITS_MIB)) {
  // The first sixth is warm-up.
  const [early, late] = [memory.slice(5, 10), memory.slice(-5)].map((part) => median(part.map((each) => each[kind])));
  check(late - early < limit, `${kind} memory is flat: ${early.toFixed(2)} MiB, then ${late.toFixed(2)} MiB`);
}

for (const seconds of [1, 30]) {
  await page.evaluate((seconds) => window.stall(seconds), seconds);
  await sleep(3000);
  for (const { transport, received, missing, announced, delivered, dropped } of await read()) {
    const agree = missing === announced && missing === dropped && received === delivered;
    const figures = `${missing} missing, ${announced} announced, ${dropped} in stats`;
    check(agree && missing > 0 === seconds > 5, `${transport}, after a ${seconds} s stall: ${figures}`);
  }
}
await close();
