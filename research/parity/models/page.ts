// Runs in Chromium: a recipe on sound that plays in real time, or on frames from the model's own front end.
import * as melstream from 'melstream';
import { env, InferenceSession, Tensor } from 'onnxruntime-web/wasm';
import type { ModelName } from './recipes.js';

/** From the script tags. */
declare const tf: object;
declare const tflite: { loadTFLiteModel(bytes: ArrayBuffer): Promise<object> };

export interface LiveRun {
  /** What the recipe reported, in order. */
  decisions: unknown[];
  /** Seconds from the first window's first sample to the start of the programme. */
  lead: number;
  skipped: number;
}

const RATE = 48000;
/** Whole strides of all three models, so that the windows fall on the same samples as with their own front ends. */
const STRIDES_SECONDS = 0.3;
/** From the start of each model's frame to its centre, at 16 kHz. */
const HALF_FRAME = { voice: 200, keywords: 320, alexa: 240 };
const HOP_SECONDS = { voice: 0.01, keywords: 0.02, alexa: 0.01 };

const bytesOf = async (url: string): Promise<ArrayBuffer> => (await fetch(url)).arrayBuffer();

/** The runtime takes one call at a time, whatever the session. */
let queue: Promise<unknown> = Promise.resolve();
function inTurn<T>(call: () => Promise<T>): Promise<T> {
  const result = queue.then(call);
  queue = result;
  return result;
}

async function loadModel(model: ModelName): Promise<object> {
  if (model === 'alexa') {
    const bytes = await bytesOf('/models/alexa.tflite');
    return { tf, model: await inTurn(() => tflite.loadTFLiteModel(bytes)) };
  }
  env.wasm.numThreads = 1;
  const bytes = await bytesOf(
    model === 'voice' ? '/models/fireredvad_stream_vad_with_cache.onnx' : '/models/ds_cnn_s.onnx',
  );
  const loaded = await inTurn(() => InferenceSession.create(bytes));
  const session = { run: (inputs) => inTurn(() => loaded.run(inputs)) };
  return { Tensor, session, cmvn: await bytesOf('/models/cmvn.ark') };
}

async function runRecipe(model: ModelName, given: object): Promise<unknown[]> {
  const { default: recipe } = await import(/* @vite-ignore */ `/recipes/${model}.ts`);
  const decisions: unknown[] = [];
  const report = (decision: unknown): number => decisions.push(decision);
  const listeners = model === 'keywords' ? reportBestClasses(report) : { report };
  await recipe({ ...melstream, ...(await loadModel(model)), ...listeners, ...given });
  return decisions;
}

/** The recordings hold few of the classifier's words, so each window's best class is a harder test than its events. */
function reportBestClasses(report: (label: string) => unknown): object {
  function createTrigger(options: melstream.TriggerOptions) {
    const trigger = melstream.createTrigger(options);
    function push(scores: Float32Array, time: number) {
      report(options.labels![scores.indexOf(Math.max(...scores))]!);
      return trigger.push(scores, time);
    }
    return { push };
  }
  return { createTrigger, report() {} };
}

/** Plays a programme into each model's recipe. `url` has its samples at 48 kHz, as floats. */
export async function playLive(models: ModelName[], url: string): Promise<LiveRun[]> {
  const samples = new Float32Array(await bytesOf(url));
  const buffer = new AudioBuffer({ length: samples.length, sampleRate: RATE });
  buffer.copyToChannel(samples, 0);
  const context = new AudioContext({ sampleRate: RATE, latencyHint: 'playback' });

  async function play(model: ModelName): Promise<LiveRun> {
    const source = new AudioBufferSourceNode(context, { buffer });
    const run = { lead: 0, skipped: 0 };
    // The recipe gets the real analyzer's windows. The sound starts once the first of them shows where they fall.
    async function createAnalyzer(options) {
      const analyzer = await melstream.createAnalyzer({ ...options, bufferSeconds: 60 });
      async function* windows(sizes) {
        let end: number | undefined;
        for await (const window of analyzer.windows(sizes)) {
          if (end === undefined) {
            const origin = window.time - HALF_FRAME[model] / 16000;
            run.lead = STRIDES_SECONDS * Math.ceil((context.currentTime + 1 - origin) / STRIDES_SECONDS);
            source.start(origin + run.lead);
            end = origin + run.lead + buffer.duration;
          }
          if (window.time > end) break;
          run.skipped += window.skipped;
          yield window;
        }
        await analyzer.close();
      }
      return { windows };
    }
    const decisions = await runRecipe(model, { createAnalyzer, source });
    return { ...run, decisions };
  }

  const runs = await Promise.all(models.map(play));
  await context.close();
  return runs;
}

/** Runs a recipe on frames that are given as floats in base64. */
export function replay(model: ModelName, encoded: string, width: number): Promise<unknown[]> {
  const values = new Float32Array(Uint8Array.fromBase64(encoded).buffer);
  function* windows({ frames, stride }) {
    for (let first = 0; (first + frames) * width <= values.length; first += stride) {
      const data = values.slice(first * width, (first + frames) * width);
      yield { data, shape: [frames, width], time: first * HOP_SECONDS[model], skipped: 0 };
    }
  }
  return runRecipe(model, { createAnalyzer: () => ({ windows }) });
}
