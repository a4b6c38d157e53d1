// The page's half of the browser benchmark.
import { createAnalyzer } from '../../../src/index.js';
import { createSpectrogram } from '../../../src/view/index.js';
import { noise } from '../../../test/support/signals.js';
import { configOf, featureOf, WORKLOADS } from '../workloads.js';

const RATE = 48000;
const context = new AudioContext({ sampleRate: RATE });
const buffer = context.createBuffer(1, RATE, RATE);
buffer.copyToChannel(noise(RATE), 0);
const source = new AudioBufferSourceNode(context, { buffer, loop: true });
source.start();
await context.resume();

export const suspend = () => context.suspend();
export const resume = () => context.resume();

const analyzers = [];

/** `library` is the URL of another build, to measure in this one's place. */
async function openAnalyzer(name: string, { library, ...options } = {}) {
  const create = library ? (await import(/* @vite-ignore */ library)).createAnalyzer : createAnalyzer;
  const workload = WORKLOADS.find((candidate) => candidate.name === name);
  const features = [featureOf(workload), ...(options.features ?? [])];
  const analyzer = await create({ source, config: configOf(workload), ...options, features });
  analyzers.push(analyzer);
  return analyzer;
}

/** A processor of our own, with this body for its `process`. There, `given` is the options. */
async function addProcessor(body: string, processorOptions = {}) {
  const script = `let given;
    registerProcessor('probe', class extends AudioWorkletProcessor {
      constructor(options) { super(); given = options.processorOptions; }
      process() { ${body}; return true; }
    })`;
  await context.audioWorklet.addModule(URL.createObjectURL(new Blob([script], { type: 'text/javascript' })));
  source.connect(new AudioWorkletNode(context, 'probe', { numberOfOutputs: 0, processorOptions }));
}

export const addEmptyProcessor = () => addProcessor('');

/** The least that any design does which wakes the page once in `stride` keyword frames. */
export async function addWakingProcessor(stride: number) {
  const word = new Int32Array(new SharedArrayBuffer(4));
  await addProcessor(`if (currentFrame % ${(stride * RATE) / 100} < 128) Atomics.notify(given.word, 0)`, { word });
  const wait = () => Atomics.waitAsync(word, 0, 0).value.then(wait);
  wait();
}

export async function listen(name: string, options?) {
  (await openAnalyzer(name, options)).subscribe(() => {}, { reuse: true });
}

const WINDOW = { feature: 'mfcc', frames: 76, stride: 8 } as const;

export async function listenToWindows(options?) {
  (await openAnalyzer('keyword', options)).subscribeWindow(WINDOW, () => {});
}

export const addNothing = () => {};

/** The seconds that the wall's clock and the context's have come to. */
export const readClocks = () => [performance.now() / 1000, context.currentTime];

let wakes = 0;

/** From now on, counts the times that the audio thread wakes this one, by either transport. */
export function startCountingWakes() {
  const { waitAsync } = Atomics;
  Atomics.waitAsync = (...args) => {
    const result = waitAsync(...args);
    if (result.async) wakes++;
    return result;
  };
  window.AudioWorkletNode = new Proxy(AudioWorkletNode, {
    construct(Native, args) {
      const node = new Native(...args);
      node.port.addEventListener('message', () => wakes++);
      return node;
    },
  });
}

export const readWakes = () => [context.currentTime, wakes];

/** Marks in the trace each block, and each frame or window as it arrives, both with the number of the block. */
export async function markDeliveries(byWindows: boolean, options) {
  await addProcessor(`console.timeStamp('block ' + currentFrame / 128)`);
  const analyzer = await openAnalyzer('keyword', options);
  // The resampler can finish a frame up to 16 input samples sooner. Taking the earlier block can only add delay.
  const blockOf = (time: number) => Math.floor(((time + analyzer.info.latency) * RATE - 16) / 128);
  const mark = (time: number) => console.timeStamp(`frame ${blockOf(time)}`);
  const lastOfWindow = (WINDOW.frames - 1) * analyzer.info.hopDuration;
  if (byWindows) analyzer.subscribeWindow(WINDOW, ({ time }) => mark(time + lastOfWindow));
  else analyzer.subscribe(({ time }) => mark(time), { reuse: true });
}

export async function millisecondsToFirstFrame() {
  const start = performance.now();
  await (await openAnalyzer('keyword')).frames().next();
  return performance.now() - start;
}

export async function showSpectrogram(seconds: number, options?) {
  const canvas = document.body.appendChild(document.createElement('canvas'));
  canvas.style.cssText = 'width: 1000px; height: 300px';
  createSpectrogram(canvas, await openAnalyzer('whisper', options), { feature: 'logMel', seconds });
}

/** Grows to `count` analyzers, and says whether the context still keeps time with none of them losing a frame. */
export async function holds(count: number) {
  while (analyzers.length < count) await listen('keyword');
  const sleep = (seconds: number) => new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
  await sleep(2);
  const [wallStart, audioStart] = [performance.now(), context.currentTime];
  await sleep(4);
  const pace = (1000 * (context.currentTime - audioStart)) / (performance.now() - wallStart);
  const simd = analyzers.filter(({ info }) => info.kernel === 'simd').length;
  return { keepsTime: pace > 0.99 && analyzers.every(({ stats }) => stats.dropped === 0), simd };
}
