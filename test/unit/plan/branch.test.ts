import { expect, test } from 'vitest';
import { resolveShared } from '../../../src/config/resolve.js';
import { loadKernel } from '../../../src/engine/kernel.js';
import { Pipeline } from '../../../src/engine/pipeline.js';
import { waveform } from '../../../src/features/spectrum/waveform.js';
import { addBranch } from '../../../src/plan/branch.js';
import { planFeatures } from '../../../src/plan/plan.js';
import { range } from '../../support/plain-dsp.js';

const RATE = 16000;
/** Each sample is its own number, from 1. */
const ramp = Float32Array.from(range(20000), (at) => at + 1);

const loops = {
  js: {
    total({ input, output }, start, end) {
      for (let at = start; at < end; at++) output[0] += input[at] > 0 ? 1 : 0;
    },
  },
};

function framesOf(stage, config, signal, blockSize) {
  const { plan } = planFeatures(['it'], resolveShared(config, RATE), [{ vectors: { it: stage } }]);
  const pipeline = new Pipeline(loadKernel(plan, 'simd', [loops]));
  const frames = [];
  const keep = () => frames.push([...pipeline.outputs[0]]);
  // A first take must leave no trace.
  pipeline.push(signal.subarray(0, 3333), () => {});
  pipeline.reset();
  for (let at = 0; at < signal.length; at += blockSize) pipeline.push(signal.subarray(at, at + blockSize), keep);
  pipeline.flush(keep);
  return frames;
}

const CASES = [
  [512, 160, 1],
  [512, 160, 20000],
  [64, 5000, 128],
];

test.each(CASES)(
  'a stream step has had all up to the end of the frame (%i, %i, blocks of %i)',
  (fftSize, hopSize, block) => {
    const stage = (graph) => {
      const step = graph.addToStream({ op: 'total', input: graph.plainSamples(), output: new Float32Array(1) });
      return { values: step.output };
    };
    const config = { stft: { fftSize, hopSize }, padding: { mode: 'reflect' }, input: { preEmphasis: 1, scale: 4 } };
    const expected = range(1 + Math.floor(ramp.length / hopSize)).map((t) => [
      Math.min(ramp.length, t * hopSize + fftSize / 2),
    ]);
    expect(framesOf(stage, config, ramp, block)).toEqual(expected);
  },
);

test.each(CASES)('a branch shows its newest whole frame (%i, %i, blocks of %i)', (fftSize, hopSize, block) => {
  const stage = (graph) => addBranch(graph, { sampleRate: RATE, frameSize: 100, hopSize: 30 }).graph.need(waveform);
  const frames = framesOf(stage, { stft: { fftSize, hopSize, center: false } }, ramp, block);
  expect(frames.length).toBeGreaterThan(3);
  for (const [t, frame] of frames.entries()) {
    const end = 30 * Math.floor((t * hopSize + fftSize) / 30);
    expect(frame).toEqual(range(100).map((at) => Math.max(0, end - 99 + at)));
  }
});

test("a branch's lag says when its newest sample sounded", () => {
  let lag = 0;
  const stage = (graph) => {
    const branch = addBranch(graph, { sampleRate: 4000, frameSize: 16, hopSize: 1 });
    lag = branch.lag;
    return branch.graph.need(waveform);
  };
  const seconds = ramp.map((value) => (value - 1) / RATE);
  const frames = framesOf(stage, { stft: { fftSize: 512, hopSize: 160 } }, seconds, 128);
  // The resampler gives its samples in small groups.
  for (let t = 10; t < 100; t++) expect(Math.abs(frames[t][15] - (t / 100 - lag))).toBeLessThan(9 / 4000);
});
