// CPU time, warm, in blocks of 128 samples as on the audio thread. Other work on the machine hardly changes it.
import { createPipeline, createPlan } from '../../src/features/all.js';
import { checkBound } from '../bounds.js';
import { printTable } from '../experiments/report.js';
import { resample } from './detector.js';
import { type Clip, RATE } from './sets.js';

const BLOCK_SIZE = 128;
const ROUNDS = 15;

/** Milliseconds for a second of sound, in the best round. It includes the resampling and the FFT. */
function cost(clip: Clip, inputRate: number, kernel: 'simd' | 'js'): number {
  const samples = resample(clip.samples, RATE, inputRate);
  const blocks = Array.from({ length: Math.floor(samples.length / BLOCK_SIZE) }, (_, block) => {
    return samples.subarray(block * BLOCK_SIZE, (block + 1) * BLOCK_SIZE);
  });
  const pipeline = createPipeline(createPlan(['speech'], { sampleRate: RATE }, inputRate).plan, kernel);
  const ignore = (): void => {};
  const rounds = Array.from({ length: kernel === 'simd' ? ROUNDS : 2 }, () => {
    const before = process.cpuUsage();
    for (const block of blocks) pipeline.push(block, ignore);
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000;
  });
  return Math.min(...rounds) / (samples.length / inputRate);
}

export function checkSpeed(clip: Clip): void {
  const costs = [16000, 44100, 48000].map((rate) => ({
    rate,
    simd: cost(clip, rate, 'simd'),
    js: cost(clip, rate, 'js'),
  }));
  console.log();
  printTable(
    ['CPU for a second of sound', 'WebAssembly SIMD', 'TypeScript'],
    costs.map(({ rate, simd, js }) => [`From ${rate / 1000} kHz`, `${simd.toFixed(2)} ms`, `${js.toFixed(1)} ms`]),
  );
  for (const { rate, simd } of costs) checkBound(`ms for a second from ${rate} Hz`, simd, { atMost: 1 });
}
