// What a long stream costs beyond its frames: garbage, memory, and time that grows with its length.
import { getHeapSpaceStatistics } from 'node:v8';
import { scalarFeatures, vectorFeatures } from '../../dist/features/all.js';
import { analyze, createExtractor } from '../../dist/index.js';
import { babble } from '../support/signals.js';
import { median } from '../support/statistics.js';
import { figure, markdownTable } from './format.js';
import { configOf, featureOf, WORKLOADS } from './workloads.js';

const RATE = 48000;
const EVERYTHING = [...Object.keys(vectorFeatures), ...Object.keys(scalarFeatures)];
const sound = babble(RATE, RATE);
const blocks = Array.from({ length: RATE / 128 }, (_, at) => sound.subarray(128 * at, 128 * (at + 1)));
const ignore = () => {};

function streamer(workload, features, kernel?) {
  const extractor = createExtractor({ inputRate: RATE, features, config: configOf(workload), kernel, reuse: true });
  return (seconds: number) => {
    for (let at = 0; at < seconds * blocks.length; at++) extractor.push(blocks[at % blocks.length], ignore);
  };
}

/** What the young generation grows by in `work`, less what it grows by when it is only looked at. */
function bytesAllocated(work: () => void): number {
  const used = () => getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space').space_used_size;
  const growth = (during) => {
    const before = used();
    during();
    return used() - before;
  };
  const typical = (during) => median(Array.from({ length: 9 }, () => growth(during)));
  return typical(work) - typical(ignore);
}

function tenfoldCost(run: (tenths: number) => void): string {
  const time = (tenths) => {
    const start = performance.now();
    run(tenths);
    return performance.now() - start;
  };
  return figure(median(Array.from({ length: 7 }, () => time(10) / time(1))));
}

const rows = {
  'Bytes allocated in 2 s with every feature, SIMD': (workload) => garbage(workload, 'simd'),
  'The same, TypeScript kernel': (workload) => garbage(workload, 'js'),
  'Streaming: 10 minutes ÷ 1 minute': (workload) => {
    const stream = streamer(workload, [featureOf(workload)]);
    return tenfoldCost((tenths) => stream(60 * tenths));
  },
  'Streaming: kB of memory gained in an hour': (workload) => {
    const stream = streamer(workload, [featureOf(workload)]);
    const held = (seconds) => {
      stream(seconds);
      globalThis.gc();
      globalThis.gc();
      return process.memoryUsage().heapUsed + process.memoryUsage().external;
    };
    held(60);
    return ((-held(60) + held(3600)) / 1000).toFixed(0);
  },
  'analyze: 10 minutes ÷ 1 minute': (workload) => {
    const clip = new Float32Array(600 * RATE).map((_, at) => sound[at % RATE]);
    const options = { features: [featureOf(workload)], config: configOf(workload) };
    return tenfoldCost((tenths) => analyze(clip.subarray(0, 60 * tenths * RATE), RATE, options));
  },
};

function garbage(workload, kernel): string {
  const stream = streamer(workload, EVERYTHING, kernel);
  stream(120);
  return String(bytesAllocated(() => stream(2)));
}

const header = ['From 48 kHz', ...WORKLOADS.map(({ name }) => name)];
console.log(
  markdownTable([header, ...Object.entries(rows).map(([label, measure]) => [label, ...WORKLOADS.map(measure)])]),
);
