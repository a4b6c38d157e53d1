// The page's half of the benchmark of zooming and panning.
import { analyze } from './library/index.js';
import { createSpectrogram, createWaveform } from './library/view.js';

const RATE = 44100;
const SECONDS = 3600;
/** Wheel pixels to a step. 240 of them double the magnification. */
const ZOOM_STEP = 40;
const PAN_STEP = 15;

const nextFrame = () => new Promise(requestAnimationFrame);

/** An hour of frames: ten seconds of swelling noise, over and over. Noise is the worst case for a search for maxima. */
function makeHour() {
  const samples = new Float32Array(10 * RATE).map((_, at) => (Math.random() - 0.5) * Math.sin(at / RATE) ** 2);
  const piece = analyze(samples, RATE, { features: ['logMel', 'peaks'] });
  const frames = Math.round(SECONDS / piece.info.hopDuration);
  const repeat = ({ data: part, shape: [, width] }) => {
    const data = new Float32Array(frames * width);
    for (let at = 0; at < data.length; at += part.length) data.set(part.subarray(0, data.length - at), at);
    return { data, shape: [frames, width] };
  };
  const times = new Float64Array(frames).map((_, frame) => frame * piece.info.hopDuration);
  return { ...piece, times, logMel: repeat(piece.logMel), peaks: repeat(piece.peaks) };
}

function addCanvas(height) {
  const canvas = document.body.appendChild(document.createElement('canvas'));
  canvas.style.cssText = `display: block; width: 1200px; height: ${height}px`;
  return canvas;
}

const hour = makeHour();
const canvas = addCanvas(300);
const waveformCanvas = addCanvas(120);
let view;

/** Each new picture of the spectrogram starts by clearing its whole canvas. */
let pictures = 0;
const context = canvas.getContext('2d');
context.clearRect = function (...box) {
  if (box[0] === 0) pictures++;
  CanvasRenderingContext2D.prototype.clearRect.apply(this, box);
};

/** Returns the longest time from one animation frame to the next, in ms, which no task between them can exceed. */
async function animate(steps, step) {
  let longestMs = 0;
  for (let index = 0; index < steps; index++) {
    const start = performance.now();
    step(index);
    await nextFrame();
    longestMs = Math.max(longestMs, performance.now() - start);
  }
  return longestMs;
}

export function open() {
  return animate(30, (index) => {
    if (index > 0) return;
    view = createSpectrogram(canvas, hour, { feature: 'logMel', interactive: true });
    createWaveform(waveformCanvas, hour);
  });
}

export async function show(seconds) {
  const start = (SECONDS - seconds) / 2;
  view.update({ timeRange: [start, start + seconds] });
  await animate(2, () => {});
}

/** Turns the wheel once in each animation frame: one way for half of the steps, then back. */
export async function turnWheel({ gesture, steps }) {
  const [picturesBefore, start] = [pictures, performance.now()];
  await animate(steps, (index) => {
    const way = index < steps / 2 ? 1 : -1;
    const delta = gesture === 'zoom' ? { deltaY: -way * ZOOM_STEP } : { deltaX: way * PAN_STEP };
    canvas.dispatchEvent(new WheelEvent('wheel', { ...delta, clientX: 600, clientY: 100, cancelable: true }));
  });
  return { pictures: pictures - picturesBefore, seconds: (performance.now() - start) / 1000 };
}
