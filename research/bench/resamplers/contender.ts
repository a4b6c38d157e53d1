import { createRequire } from 'node:module';
import { createExtractor } from '../../../dist/index.js';
import { blocksOf } from '../contenders/resampling.js';
import type { Runner } from '../workloads.js';

const OUTPUT_RATE = 16000;
const HOP = 160;
/** The two seconds of input give this many hops. */
const HOPS = 200;

/** Takes a block, and hands on whatever output is ready. */
type Push = (block: Float32Array, sink: (output: Float32Array, count: number) => void) => void;

const LIBRARIES: Record<string, (variant) => Promise<Push>> = {
  async melstream({ inputRate, quality }) {
    const config = { sampleRate: OUTPUT_RATE, resampler: quality, stft: { fftSize: HOP, hopSize: HOP, center: false } };
    const extractor = createExtractor({ inputRate, features: ['samples'], config, reuse: true });
    let currentSink = (_samples, _count) => {};
    const listener = (frame) => currentSink(frame.samples, HOP);
    return (block, sink) => {
      currentSink = sink;
      extractor.push(block, listener);
    };
  },
  async libsamplerate({ inputRate, quality, modules }) {
    const { create, ConverterType } = createRequire(`${modules}/`)('@alexanderolsen/libsamplerate-js');
    const converter = await create(1, inputRate, OUTPUT_RATE, { converterType: ConverterType[quality] });
    const output = new Float32Array(HOP);
    const written = { frames: 0 };
    return (block, sink) => {
      converter.full(block, output, written);
      sink(output, written.frames);
    };
  },
};

/** Its probe is half a second of output, well after the start. */
export default async function resampler(_workload, samples: Float32Array, variant): Promise<Runner> {
  const push = await LIBRARIES[variant.library](variant);
  const blocks = blocksOf(samples, variant.inputRate);
  const heard = [];
  for (const block of blocks) push(block, (output, count) => heard.push(...output.subarray(0, count)));
  const ignore = () => {};
  return {
    probe: heard.slice(OUTPUT_RATE / 2, OUTPUT_RATE),
    run: () => {
      for (const block of blocks) push(block, ignore);
      return HOPS;
    },
  };
}
