import { importPeer } from '../peers.js';
import { PROBE_FRAME, type Runner, type Workload } from '../workloads.js';

const FRAMES_PER_CALL = 1000;

export default async function transformers(workload: Workload, samples: Float32Array): Promise<Runner> {
  const audio = await importPeer('@huggingface/transformers/src/utils/audio.js');
  const { rate, fftSize, windowSize, hopSize, bands } = workload;
  const window = audio.window_function(windowSize, 'hann');
  const options = {
    fft_length: fftSize,
    power: 2,
    center: false,
    mel_filters: audio.mel_filter_bank(fftSize / 2 + 1, bands, 0, rate / 2, rate, 'slaney', 'slaney'),
    log_mel: 'log',
  };
  const clip = samples.subarray(0, windowSize + (FRAMES_PER_CALL - 1) * hopSize);
  const analyze = () => audio.spectrogram(clip, window, windowSize, hopSize, options);
  const { data } = await analyze();
  return {
    probe: Array.from({ length: bands }, (_, band) => data[band * FRAMES_PER_CALL + PROBE_FRAME]),
    run: async () => (await analyze()).dims[1],
  };
}
