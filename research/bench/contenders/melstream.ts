import { analyze, createExtractor } from '../../../dist/index.js';
import { configOf, featureOf, PROBE_FRAME, type Runner, type Workload } from '../workloads.js';
import { stepping } from './frame-by-frame.js';
import { blocksOf } from './resampling.js';

export default function melstream(workload: Workload, samples: Float32Array, variant): Runner {
  const { kernel = 'simd', inputRate = workload.rate, features = [featureOf(workload)] } = variant;
  const options = { features, config: configOf(workload), kernel };
  const [feature] = features;
  if (variant.batch) {
    const { data, shape } = analyze(samples, inputRate, options)[feature];
    const probe = data.subarray(PROBE_FRAME * shape[1], (PROBE_FRAME + 1) * shape[1]);
    return { probe, run: () => analyze(samples, inputRate, options).times.length };
  }

  const extractor = createExtractor({ ...options, inputRate, reuse: true });
  const blocks = blocksOf(samples, inputRate);
  const result = { probe: [], frames: 0, checksum: new Float32Array(1) };
  const listener = (frame) => {
    if (frame.index === PROBE_FRAME) result.probe = frame[feature].slice();
    result.checksum[0] += frame[feature][0];
    result.frames++;
  };
  let next = 0;
  const step = () => {
    for (result.frames = 0; result.frames === 0; next++) extractor.push(blocks[next % blocks.length], listener);
  };
  while (result.probe.length === 0) step();
  return { probe: result.probe, ...stepping(step) };
}
