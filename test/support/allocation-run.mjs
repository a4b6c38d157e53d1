// The process behind allocation.ts. It is plain JavaScript, so that no loader's work is counted.
import { GCProfiler, getHeapStatistics, setFlagsFromString } from 'node:v8';
import { createExtractor } from '../../dist/index.js';

const BLOCK = 128;
const WARM_UP_SECONDS = 240;
const LOOP_SECONDS = 12;

const { channelCount = 1, ...options } = JSON.parse(process.argv[2]);
const stretchSeconds = Number(process.argv[3]);
const rate = options.inputRate;

/** Notes on a beat, then noise, then silence, so that every branch runs. */
function sampleAt(seconds) {
  if (seconds > 10) return 0;
  if (seconds > 8) return ((seconds * 1e5) ** 2 % 1) - 0.5;
  const hz = 110 * 2 ** (((5 * Math.floor(2 * seconds)) % 24) / 12);
  return Math.exp(-8 * (seconds % 0.5)) * (((hz * seconds) % 1) - 0.5);
}

const blocks = Array.from({ length: Math.floor((LOOP_SECONDS * rate) / BLOCK) }, (_, block) => {
  const samples = new Float32Array(BLOCK).map((_, at) => sampleAt((block * BLOCK + at) / rate));
  return channelCount === 1 ? samples : Array(channelCount).fill(samples);
});
const extractor = createExtractor({ ...options, reuse: true });
const ignore = () => {};

function growthOver(seconds) {
  const count = Math.round((seconds * rate) / BLOCK);
  const before = getHeapStatistics().used_heap_size;
  for (let block = 0; block < count; block++) extractor.push(blocks[block % blocks.length], ignore);
  return getHeapStatistics().used_heap_size - before;
}

// The interpreter boxes fractions, so the optimiser must have had its turn.
for (let seconds = 0; seconds < WARM_UP_SECONDS; seconds += LOOP_SECONDS) growthOver(LOOP_SECONDS);
// From here on it may not compile, which allocates too. What it has left slow, and boxing, is counted.
for (const flag of ['--no-turbofan', '--no-maglev', '--no-sparkplug']) setFlagsFromString(flag);
globalThis.gc();
const costOfLooking = growthOver(0);
const collections = new GCProfiler();
collections.start();
const growth = growthOver(stretchSeconds);
if (collections.stop().statistics.length > 0) throw new Error('So much was allocated that the collector ran.');
console.log(growth - costOfLooking);
