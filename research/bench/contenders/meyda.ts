import { importPeer } from '../peers.js';
import type { Workload } from '../workloads.js';
import { frameByFrame } from './frame-by-frame.js';

export default async function meyda(workload: Workload, samples: Float32Array) {
  const { default: Meyda } = await importPeer('meyda/dist/node/main.js');
  const bufferSize = 2 ** Math.ceil(Math.log2(workload.fftSize));
  Object.assign(Meyda, {
    bufferSize,
    sampleRate: workload.rate,
    melBands: workload.bands,
    numberOfMFCCCoefficients: workload.coefficients || 13,
  });
  const feature = workload.coefficients ? 'mfcc' : 'melBands';
  return frameByFrame(workload, (start) => Meyda.extract(feature, samples.subarray(start, start + bufferSize)));
}
