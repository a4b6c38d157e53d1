/** `npm run research -- trace [--all-features] [--messages] [--js] [--seconds N]`: looks for garbage on the audio thread. */
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { scalarFeatures, vectorFeatures } from '../../src/features/all.js';
import { traceAudioThread } from '../../test/browser/live/probes.js';
import { positiveNumber } from '../arguments.js';
import { check, checkBound } from '../bounds.js';
import { openPage } from './open-page.js';

const WARM_UP_SECONDS = 15;

const flag = { type: 'boolean' } as const;
const { values } = parseArgs({
  options: { 'all-features': flag, messages: flag, js: flag, seconds: { type: 'string', default: '60' } },
});
const seconds = positiveNumber('--seconds', values.seconds);
const options = {
  ...(values['all-features'] && { features: Object.keys({ ...vectorFeatures, ...scalarFeatures }), config: {} }),
  ...(values.messages && { transport: 'messages' }),
  ...(values.js && { kernel: 'js' }),
};

const { browser, page, close } = await openPage();
await page.evaluate((options) => window.listen(options, false), options);
await sleep(1000 * WARM_UP_SECONDS);
const trace = await traceAudioThread(browser, page, () => sleep(1000 * seconds));
const [{ transport, kernel, received, missing }] = await page.evaluate(() => window.read());
await close();

const { collections, renderMicroseconds: renders, tracedSeconds } = trace;
const share = (fraction: number) => renders[Math.floor(fraction * (renders.length - 1))];
console.log(`${transport}, ${kernel}: ${received} frames, ${missing} lost`);
console.log(`CPU time of a render: median ${share(0.5)} µs, 99th percentile ${share(0.99)} µs, most ${share(1)} µs`);
for (const { name, tdur, args } of collections) {
  console.log(`${name}: ${tdur} µs, ${args.usedHeapSizeBefore} to ${args.usedHeapSizeAfter} bytes`);
}
check(tracedSeconds > 0.95 * seconds, `${renders.length} renders traced in ${tracedSeconds.toFixed(1)} s`);
checkBound('Frames received', received, { atLeast: 1 });
check(collections.length === 0, `${collections.length} garbage collections on the audio thread`);
