// What a long stream costs beyond its frames: garbage, memory, and time that grows with its length.
import { scalarFeatures, vectorFeatures } from '../../dist/features/all.js';
import { analyze, createExtractor } from '../../dist/index.js';
import { bytesAllocated } from '../../test/support/allocation.js';
import { babble } from '../../test/support/signals.js';
import { median } from '../../test/support/statistics.js';
import { checkEach } from '../bounds.js';
import { figure, markdownTable } from './format.js';
import { configOf, featureOf, WORKLOADS } from './workloads.js';

const RATE = 48000;
const EVERYTHING = [...Object.keys(vectorFeatures), ...Object.keys(scalarFeatures)];
const sound = babble(RATE, RATE);
const blocks = Array.from({ length: RATE / 128 }, (_, at) => sound.subarray(128 * at, 128 * (at + 1)));
const ignore = () => {};

function streamer(workload, features) {
  const extractor = createExtractor({ inputRate: RATE, features, config: configOf(workload), reuse: true });
  return (seconds: number) => {
    for (let at = 0; at < seconds * blocks.length; at++) extractor.push(blocks[at % blocks.length], ignore);
  };
}

function tenfoldCost(run: (tenths: number) => void): number {
  const time = (tenths) => {
    const start = process.cpuUsage();
    run(tenths);
    const { user, system } = process.cpuUsage(start);
    return user + system;
  };
  return median(Array.from({ length: 7 }, () => time(10) / time(1)));
}

const rows = {
  'Bytes allocated in 2 minutes with every feature, SIMD': (workload) => garbage(workload, 'simd'),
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
    return Math.round((-held(60) + held(3600)) / 1000);
  },
  'analyze: 10 minutes ÷ 1 minute': (workload) => {
    const clip = new Float32Array(600 * RATE).map((_, at) => sound[at % RATE]);
    const options = { features: [featureOf(workload)], config: configOf(workload) };
    return tenfoldCost((tenths) => analyze(clip.subarray(0, 60 * tenths * RATE), RATE, options));
  },
};

function garbage(workload, kernel): Promise<number> {
  return bytesAllocated({ inputRate: RATE, features: EVERYTHING, config: configOf(workload), kernel }, 120);
}

/** An hour is over 300,000 frames, so a byte kept from each would pass the bound on memory. */
function boundOf(label: string) {
  if (label.includes('÷')) return { atMost: 15 };
  return { atMost: label.includes('memory gained') ? 100 : 0 };
}

const table = [['From 48 kHz', ...WORKLOADS.map(({ name }) => name)]];
for (const [label, measure] of Object.entries(rows)) {
  const figures = [];
  for (const workload of WORKLOADS) figures.push(await measure(workload));
  checkEach(label, figures, boundOf(label));
  table.push([label, ...figures.map((value) => (Number.isInteger(value) ? String(value) : figure(value)))]);
}
console.log(markdownTable(table));
