// The page's half of the view's benchmark. The server gives it the library that is being measured.
import { createAnalyzer, presets } from './library/index.js';
import * as view from './library/view.js';

const context = new AudioContext({ sampleRate: 48000 });
const buffer = context.createBuffer(1, 48000, 48000);
buffer.copyToChannel(
  buffer.getChannelData(0).map(() => Math.random() - 0.5),
  0,
);
const source = new AudioBufferSourceNode(context, { buffer, loop: true });
source.start();

const counts = { animationFrames: 0, wakes: 0 };
countCallbacks();

/** A page is woken for frames either from a wait on shared memory, or by a message. */
function countCallbacks() {
  const { requestAnimationFrame } = window;
  window.requestAnimationFrame = (callback) => {
    counts.animationFrames++;
    return requestAnimationFrame(callback);
  };
  const { waitAsync } = Atomics;
  Atomics.waitAsync = (...args) => {
    const result = waitAsync(...args);
    if (result.async) counts.wakes++;
    return result;
  };
  const { set } = Object.getOwnPropertyDescriptor(MessagePort.prototype, 'onmessage');
  Object.defineProperty(MessagePort.prototype, 'onmessage', {
    set(listener) {
      const counting = (event) => {
        counts.wakes++;
        listener(event);
      };
      set.call(this, listener && counting);
    },
  });
}

const openAnalyzer = (transport) =>
  createAnalyzer({ source, features: ['logMel'], config: presets.whisper(), transport });

function addCanvas() {
  const canvas = document.body.appendChild(document.createElement('canvas'));
  canvas.style.cssText = 'width: 1000px; height: 300px';
  return canvas;
}

let isLooping = false;
function loop() {
  if (context.state === 'running') requestAnimationFrame(loop);
}

export async function emptyLoop({ withListener }) {
  if (withListener) (await openAnalyzer()).subscribe(() => {}, { reuse: true });
  isLooping = true;
}

export async function spectrogram({ transport, ...options }) {
  view.createSpectrogram(addCanvas(), await openAnalyzer(transport), { feature: 'logMel', ...options });
}

export async function bars() {
  view.createBars(addCanvas(), await openAnalyzer(), { feature: 'logMel' });
}

export async function inWorker({ transport }) {
  const canvas = view.transferCanvas(addCanvas());
  const reader = (await openAnalyzer(transport)).createReader();
  window.worker = new Worker('./worker.js', { type: 'module' });
  window.worker.postMessage({ canvas, reader }, [...canvas.transfer, ...reader.transfer]);
}

export async function resume() {
  await context.resume();
  if (isLooping) loop();
}

export const suspend = () => context.suspend();
export const read = () => ({ ...counts, seconds: context.currentTime });
