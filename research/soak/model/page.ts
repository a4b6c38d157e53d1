// Runs in Chromium: FireRedVAD, a model with state, on the page's own thread.
import { createAnalyzer, presets, readKaldiStatistics } from 'melstream';
import { env, InferenceSession, Tensor } from 'onnxruntime-web/wasm';

const BANDS = 80;
const CACHE_SHAPE = [8, 1, 128, 19];
const WINDOW = { feature: 'logMel', frames: 10, stride: 10 } as const;

const fetchBytes = async (name: string) => (await fetch(`/given/${name}`)).arrayBuffer();

env.wasm.numThreads = 1;
const session = await InferenceSession.create(new Uint8Array(await fetchBytes('model')));
const logMel = readKaldiStatistics(await fetchBytes('statistics'));
const config = { ...presets.kaldi({ num_mel_bins: BANDS, input_scale: 32768 }), normalize: { logMel } };
const context = new AudioContext({ sampleRate: 48000 });
const buffer = await context.decodeAudioData(await fetchBytes('recording'));

const emptyCache = () => new Tensor(new Float32Array(CACHE_SHAPE.reduce((size, side) => size * side)), CACHE_SHAPE);

async function score(data: Float32Array, cache: Tensor) {
  const feat = new Tensor(data, [1, data.length / BANDS, BANDS]);
  const { probs, caches_out } = await session.run({ feat, caches_in: cache });
  return { scores: [...probs.data] as number[], cache: caches_out };
}

function block(seconds: number): void {
  const end = performance.now() + 1000 * seconds;
  while (performance.now() < end);
}

async function listen(options) {
  const source = new AudioBufferSourceNode(context, { buffer, loop: true });
  const analyzer = await createAnalyzer({ source, features: ['logMel'], config, ...options });
  source.start();
  return analyzer;
}

/** Scores the recording live, while the page stalls for 300 ms every second, and then its frames in one pass. */
export async function scoreThroughStalls(transport: string, seconds: number) {
  const analyzer = await listen({ transport });
  const frames = [];
  analyzer.subscribe((frame) => frames.push(...frame.logMel), { batchSeconds: 1 });
  const stalls = setInterval(() => block(0.3), 1000);
  const live = [];
  let [cache, skipped] = [emptyCache(), 0];
  for await (const window of analyzer.windows(WINDOW)) {
    const result = await score(window.data, cache);
    cache = result.cache;
    skipped += window.skipped;
    if (live.push(...result.scores) * analyzer.info.hopDuration >= seconds) break;
  }
  clearInterval(stalls);
  await analyzer.close();

  const { scores } = await score(Float32Array.from(frames.slice(0, BANDS * live.length)), emptyCache());
  const error = Math.max(...live.map((value, at) => Math.abs(value - scores[at])));
  return { frames: live.length, speech: live.filter((value) => value > 0.5).length, skipped, error };
}

/** Makes the model take two strides, with the thread blocked. Gives the greatest age of a window's last frame. */
export async function lagOfSlowModel(transport: string, seconds: number, bufferSeconds: number) {
  const analyzer = await listen({ transport, bufferSeconds });
  const { hopDuration, latency } = analyzer.info;
  const end = context.currentTime + seconds;
  let [cache, windows, skipped, lag] = [emptyCache(), 0, 0, 0];
  for await (const window of analyzer.windows(WINDOW)) {
    const start = performance.now();
    lag = Math.max(lag, context.currentTime - (window.time + (WINDOW.frames - 1) * hopDuration + latency));
    windows++;
    skipped += window.skipped;
    ({ cache } = await score(window.data, window.skipped > 0 ? emptyCache() : cache));
    block(2 * WINDOW.stride * hopDuration - (performance.now() - start) / 1000);
    if (context.currentTime > end) break;
  }
  await analyzer.close();
  return { windows, skipped, lag };
}
