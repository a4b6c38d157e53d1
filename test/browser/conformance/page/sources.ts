import { createAnalyzer } from 'melstream';
import {
  type Bench,
  check,
  hearsHum,
  isStrict,
  isWebKit,
  reaches,
  refused,
  Skip,
  same,
  take,
  variant,
  WHOLE_SOUND,
} from './kit.js';

export const sourceCases = {
  async 'a MediaStream is heard, and left running'(bench: Bench) {
    const destination = bench.context.createMediaStreamDestination();
    bench.hum(destination);
    const analyzer = await bench.open({ source: destination.stream, ...WHOLE_SOUND });
    await hearsHum(analyzer);
    await analyzer.close();
    same(destination.stream.getTracks()[0].readyState, 'live', 'the track');
  },

  async 'the microphone is heard, unprocessed'(bench: Bench) {
    if (isWebKit) throw new Skip('MiniBrowser never answers getUserMedia');
    const analyzer = await bench.open({ source: 'microphone' });
    await take(analyzer, (frame) => frame.rms > 0);
    const { echoCancellation, noiseSuppression, autoGainControl } = analyzer.info.microphone;
    check(!echoCancellation && !noiseSuppression && !autoGainControl, 'no processing is applied');
  },

  async 'a node of standardized-audio-context is heard, in all its channels'(bench: Bench) {
    if (isStrict) throw new Skip('the policy forbids the blob that this library loads every worklet from');
    const standardized = await import('standardized-audio-context');
    const context = new standardized.AudioContext();
    bench.defer(() => context.close());
    const source = context.createChannelMerger(4);
    const oscillator = new standardized.OscillatorNode(context, { frequency: 1000 });
    oscillator.connect(source, 0, 3);
    oscillator.start();
    await hearsHum(await bench.open({ source, channel: 3 }));
  },

  async 'a signal aborts the start, or closes later'(bench: Bench) {
    const [early, late] = [new AbortController(), new AbortController()];
    const starting = bench.open({ signal: early.signal });
    early.abort();
    await refused(starting, 'aborted');
    const analyzer = await bench.open({ signal: late.signal });
    late.abort();
    await reaches(analyzer, 'closed');
  },

  async 'what the host forbids is named'(bench: Bench) {
    bench.useOwnContext();
    const options = { source: bench.bus, features: ['rms'] };
    if (isStrict) await refused(createAnalyzer(options), 'worklet-blocked', 'script-src', 'workletUrl');
    await refused(bench.open({ workletUrl: 'missing.js' }), 'worklet-blocked', 'missing.js');
    if (variant.refusesWasm) await refused(bench.open({ kernel: 'simd' }), 'kernel-unavailable', 'wasm-unsafe-eval');
    if (!crossOriginIsolated) {
      const headers = ['Cross-Origin-Opener-Policy', 'Cross-Origin-Embedder-Policy'];
      await refused(bench.open({ transport: 'shared-memory' }), 'shared-memory-unavailable', ...headers);
    }
    await take(await bench.open(), 3);
  },
};
