import { analyze, type Config, createAnalyzer, createExtractor, type Feature, type Frame } from 'melstream';
import { createBars, createSpectrogram, createWaveform, transferCanvas } from 'melstream/view';
import { noise, tone } from '../../support/signals.js';
import { mean } from '../../support/statistics.js';

const RATE = 16000;

/** Stands in for an analyzer, with a clock that the test winds by hand. */
class Source {
  readonly listeners = new Set<(frame: Frame) => void>();
  #extractor;
  #startTime = 0;
  #samples = 0;

  constructor(
    readonly features: Feature[],
    config: Config,
  ) {
    this.#extractor = createExtractor({ inputRate: RATE, features, config, reuse: true });
  }

  get info() {
    return this.#extractor.info;
  }

  subscribe(listener: (frame: Frame) => void) {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  configure(config: Config, startTime = this.#samples / RATE) {
    this.#extractor = createExtractor({ inputRate: RATE, features: this.features, config, reuse: true });
    this.#startTime = startTime;
  }

  play(hz: number, seconds: number, { amplitude = 0.5, loses = (_frame: Frame) => false } = {}) {
    const samples = tone(hz, RATE, Math.round(seconds * RATE), amplitude);
    this.#samples += samples.length;
    this.#extractor.push(samples, (frame) => {
      if (loses(frame)) return;
      for (const listener of this.listeners) listener({ ...frame, time: frame.time + this.#startTime });
    });
  }
}

/** The labels that are now on each canvas, in device pixels. */
const labels = new WeakMap<object, { text: string; x: number; y: number }[]>();
const drawing = CanvasRenderingContext2D.prototype;
const { fillText, clearRect } = drawing;
drawing.fillText = function (text, x, y, room) {
  labels.set(this.canvas, [...(labels.get(this.canvas) ?? []), { text, x, y }]);
  fillText.call(this, text, x, y, room);
};
drawing.clearRect = function (left, top, width, height) {
  const isOutside = ({ x, y }: { x: number; y: number }) => x < left || x > left + width || y < top || y > top + height;
  labels.set(this.canvas, left === 0 ? [] : (labels.get(this.canvas) ?? []).filter(isOutside));
  clearRect.call(this, left, top, width, height);
};

async function settle() {
  for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
}

const where = (length: number, test: (at: number) => boolean) => [...Array(length).keys()].filter(test);

/** What a person would see. Labels are blue and the picture is in greys, so the plot is found by its colour. */
async function look(canvas: HTMLCanvasElement) {
  await settle();
  const { width, height } = canvas;
  const { data } = canvas.getContext('2d')!.getImageData(0, 0, width, height);
  const pixel = (x: number, y: number) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x + 1))];
  const isTint = ([red, , blue, alpha]: number[]) => red === 0 && blue! > 240 && Math.abs(alpha! - 41) < 2;
  const isPicture = ([red, , blue, alpha]: number[]) => alpha === 255 && !(red === 0 && blue === 255);
  const isPlot = (x: number, y: number) => isTint(pixel(x, y)) || isPicture(pixel(x, y));
  let [left, right, top, bottom] = [width >> 1, width >> 1, height >> 1, height >> 1];
  while (left > 0 && isPlot(left - 1, top)) left--;
  while (right < width && isPlot(right, top)) right++;
  while (top > 0 && isPlot(left + 2, top - 1)) top--;
  while (bottom < height && isPlot(left + 2, bottom)) bottom++;
  const xAt = (fraction: number) => Math.min(right - 1, Math.floor(left + fraction * (right - left)));
  const shown = labels.get(canvas) ?? [];
  return {
    left,
    top,
    width: right - left,
    height: bottom - top,
    pixel,
    xAt,
    labels: shown,
    axisLabels: shown.filter(({ x }) => x < left - 1).map(({ text }) => text),
    barLabels: shown.filter(({ x }) => x > right + 1).map(({ text }) => text),
    /** Columns without a picture, from the plot's left edge. */
    gaps: where(right - left, (x) => isTint(pixel(left + x, (top + bottom) >> 1))),
    /** The middle of the brightest rows, at a fraction of the plot's width. */
    peakY(fraction: number) {
      const greys = Array.from({ length: bottom - top }, (_, y) => pixel(xAt(fraction), top + y)[0]!);
      const brightest = Math.max(...greys);
      if (brightest < 200) throw new Error(`Nothing is bright at ${fraction} of the width.`);
      return top + mean(where(greys.length, (y) => greys[y] === brightest)) + 0.5;
    },
    /** The middle of the tick mark beside a label of the vertical axis. */
    tickY(text: string) {
      const label = shown.find((candidate) => candidate.text === text && candidate.x < left);
      if (!label) throw new Error(`No tick says ${text}.`);
      return mean(where(height, (y) => Math.abs(y - label.y) < 5 && pixel(left - 1, y)[3] === 255)) + 0.5;
    },
  };
}

function addCanvas(style = 'width: 490px; height: 440px') {
  const canvas = document.createElement('canvas');
  canvas.style.cssText = `display: block; ${style}`;
  return document.body.appendChild(canvas);
}

/** At 16 kHz: 100 frames a second, and a bin at every multiple of 15.625 Hz. */
const CONFIG: Config = { stft: { fftSize: 1024, hopSize: 160 } };

/** A grey view of four seconds. At the usual size its plot is 400 CSS pixels square: one for each frame. */
function open(options = {}, { style = undefined as string | undefined, config = CONFIG } = {}) {
  const canvas = addCanvas(style);
  const source = new Source(['power', 'magnitude', 'logMel', 'pcen', 'mfcc', 'chroma', 'rms'], config);
  const view = createSpectrogram(canvas, source, { feature: 'power', colorMap: 'grey', seconds: 4, ...options });
  return { canvas, source, view };
}

/** The pixels of a canvas that have exactly this colour. */
async function find(canvas: HTMLCanvasElement, [red, green, blue]: number[]) {
  await settle();
  const { width, height } = canvas;
  const pixels = new Uint32Array(canvas.getContext('2d')!.getImageData(0, 0, width, height).data.buffer);
  const [wanted] = new Uint32Array(Uint8Array.of(red, green, blue, 255).buffer);
  const found = [];
  pixels.forEach((pixel, at) => {
    if (pixel === wanted) found.push({ x: at % width, y: Math.floor(at / width) });
  });
  return found;
}

/** A source of frames that the test writes itself, 100 a second. */
function scripted(features: object) {
  const listeners = new Set<(frame: object) => void>();
  let index = 0;
  return {
    state: 'running',
    info: { hopDuration: 0.01, features },
    listeners,
    subscribe(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    emit(count: number, valuesOf: (index: number) => object) {
      for (const end = index + count; index < end; index++) {
        for (const listener of listeners) listener({ index, time: index / 100, ...valuesOf(index) });
      }
    },
  };
}

/** A clip of 100 frames a second, whose values the test writes. `grow` hands out more of it, as a file's reader does. */
function scriptedClip(frames: number, firstFrames = frames) {
  const whole = { peaks: new Float32Array(2 * frames), chroma: new Float32Array(12 * frames) };
  const features = { peaks: { width: 2, unit: '', lag: 0 }, chroma: { width: 12, unit: '', lag: 0 } };
  const times = new Float64Array(frames).map((_, frame) => (frame + 0.5) / 100);
  const listeners = new Set<() => void>();
  const clip = {
    info: { hopDuration: 0.01, features },
    duration: frames / 100,
    whole,
    listeners,
    onGrowth(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    grow(count: number, isGrowing = count < frames) {
      Object.assign(clip, { isGrowing, times: times.subarray(0, count) });
      for (const [name, { width }] of Object.entries(features)) {
        clip[name] = { data: whole[name].subarray(0, count * width), shape: [count, width] };
      }
      for (const listener of listeners) listener();
    },
  };
  clip.grow(firstFrames);
  return clip;
}

/** Stands in for an <audio> element that is paused. */
function silentMedia(currentTime = 0) {
  return Object.assign(new EventTarget(), { canPlayType() {}, paused: true, currentTime });
}

function listenToTone(frequency: number, options = {}) {
  const source = new OscillatorNode(new AudioContext(), { frequency });
  source.start();
  return createAnalyzer({ source, features: ['power'], config: { sampleRate: RATE, ...CONFIG }, ...options });
}

/** The error that a call throws, as 'code: message'. */
function refusal(attempt: () => unknown) {
  try {
    attempt();
    return 'accepted';
  } catch (error) {
    return `${error.code}: ${error.message}`;
  }
}

const library = { analyze, createBars, createExtractor, createSpectrogram, createWaveform, transferCanvas };
const helpers = { addCanvas, find, labels, listenToTone, look, noise, open, refusal, scripted, settle, tone };
const tools = { RATE, CONFIG, Source, scriptedClip, silentMedia, ...library, ...helpers };
Object.assign(window, { bench: tools });

declare global {
  const bench: typeof tools;
}
