import { createAnalyzer, MelstreamError } from 'melstream';

const query = new URLSearchParams(location.search);
const [transport, kernel] = query.get('expect').split(',');

const host = location.pathname.split('/')[1];

export const isWebKit = navigator.vendor.startsWith('Apple');

export const isStrict = host.startsWith('strict');

/**
 * WebKitGTK queues each channel of a stream or an element by itself, and may leave them whole blocks apart for good.
 * Their mean then partly cancels, in its own AnalyserNode too. One channel alone is always whole.
 */
export const WHOLE_SOUND = isWebKit ? { channel: 0 } : {};

async function workletMayUseWasm(): Promise<boolean> {
  const context = new OfflineAudioContext(1, 1, 48000);
  try {
    await context.audioWorklet.addModule('wasm-probe.js');
    return Boolean(new AudioWorkletNode(context, 'wasm-probe'));
  } catch {
    return false;
  }
}

const refusesWasm = host === 'strict' && !(await workletMayUseWasm());
// WebKit, and Firefox 140, do not hold a worklet to the page's policy, so nothing there forces the other kernel.
if (host === 'strict' && !refusesWasm) query.set('kernel', 'js');

export const variant = {
  host,
  refusesWasm,
  transport,
  kernel,
  wakesByMessage: transport === 'messages' || query.has('noWaitAsync'),
  /** A pattern for the names of the cases to run. */
  only: query.get('only') ?? '',
  has: (flag: string) => query.has(flag),
  options: Object.fromEntries([...query].filter(([key]) => ['transport', 'kernel', 'workletUrl'].includes(key))),
};

export const RATE = 48000;
/** 100 frames a second. */
export const SPEECH = { sampleRate: 16000, stft: { fftSize: 512, hopSize: 160 }, mel: { bands: 40 } };

/** Thrown by a case that this engine or host cannot run. */
export class Skip extends Error {}

export function check(condition: unknown, what: string): void {
  if (!condition) throw new Error(`Not so: ${what}`);
}

export function same(actual: unknown, expected: unknown, what: string): void {
  const [got, wanted] = [JSON.stringify(actual), JSON.stringify(expected)];
  check(got === wanted, `${what} is ${wanted?.slice(0, 200)}; it is ${got?.slice(0, 200)}`);
}

export async function refused(promise: Promise<unknown>, code: string, ...words: string[]): Promise<void> {
  const error = await promise.then(
    () => 'no error',
    (error) => error,
  );
  check(error instanceof MelstreamError && error.code === code, `fails with ${code}; got ${error.code} ${error}`);
  for (const word of words) check(error.message.includes(word), `"${error.message}" names ${word}`);
}

export function consecutive(indices: number[], first = 0): void {
  const jump = indices.findIndex((index, at) => index !== first + at);
  check(indices.length > 0 && jump < 0, `indices run on from ${first}; place ${jump} has ${indices[jump]}`);
}

/** Resolves with the frames from now to the first one that `isLast`; a number stands for a count. */
export function take(reader, isLast: number | ((frame) => boolean)) {
  return new Promise((resolve) => {
    const frames = [];
    const stop = reader.subscribe((frame) => {
      frames.push(frame);
      if (typeof isLast === 'number' ? frames.length < isLast : !isLast(frame)) return;
      stop();
      resolve(frames);
    });
  });
}

export function record(reader, event?: string) {
  const items = [];
  const keep = (item) => items.push(item);
  if (event) reader.on(event, keep);
  else reader.subscribe(keep);
  return items;
}

/** Rejects with the next error that is reported. */
export function nextError(reader): Promise<never> {
  const report = new Promise<never>((_, reject) => reader.on('error', reject));
  // It may come while the case still awaits something else, and is not uncaught then.
  report.catch(() => {});
  return report;
}

export function reaches(reader, state: string): Promise<void> {
  return new Promise((resolve) => {
    if (reader.state === state) resolve();
    reader.on('statechange', (now) => now === state && resolve());
  });
}

/** Blocks this thread while that much audio plays. A context's clock may stand still within a task, so it is not used. */
export function block(seconds: number): void {
  const end = performance.now() + 1000 * seconds;
  while (performance.now() < end);
}

/** A context is slow to open, most of all in WebKit. */
const sharedContext = new AudioContext({ sampleRate: RATE });

/** What a case works with. All of it is closed afterwards. */
export class Bench {
  context = sharedContext;
  /** The analyzers' source. Nothing feeds it until a case does. */
  bus = this.context.createGain();
  readonly notes: string[] = [];
  readonly #cleanups: (() => unknown)[] = [];
  readonly #analyzers = [];

  /** Comes first in a case that suspends or closes its context, as `play` does, or needs one with no worklet yet. */
  useOwnContext(): void {
    this.context = new AudioContext({ sampleRate: RATE });
    this.bus = this.context.createGain();
    this.defer(() => this.context.state === 'closed' || this.context.close());
  }

  async open(options = {}) {
    const defaults = {
      source: this.bus,
      features: ['logMel', 'rms'],
      config: SPEECH,
      bufferSeconds: 30,
      ...variant.options,
    };
    const analyzer = await createAnalyzer({ ...defaults, ...options });
    this.defer(() => analyzer.close());
    this.#analyzers.push(analyzer);
    same([analyzer.info.transport, analyzer.info.kernel], [variant.transport, variant.kernel], 'info');
    return analyzer;
  }

  /** A sine of amplitude 1, whose RMS is √½. */
  hum(destination: AudioNode = this.bus): void {
    const oscillator = destination.context.createOscillator();
    oscillator.frequency.value = 1000;
    oscillator.connect(destination);
    oscillator.start();
    this.defer(() => oscillator.stop());
  }

  /** Plays the channels into the bus, from a whole sample soon to come. Returns that time. */
  async play(...channels: Float32Array<ArrayBuffer>[]): Promise<number> {
    const buffer = this.context.createBuffer(channels.length, channels[0].length, RATE);
    for (const [channel, samples] of channels.entries()) buffer.copyToChannel(samples, channel);
    const player = new AudioBufferSourceNode(this.context, { buffer });
    player.connect(this.bus);
    // With the clock stopped, the start cannot be late, however busy the machine is.
    await this.context.suspend();
    const when = Math.ceil(8 * this.context.currentTime + 2) / 8;
    player.start(when);
    await this.context.resume();
    return when;
  }

  /** Suspends the context once its clock has passed this time. No message of an analyzer has a part in that. */
  async suspendAfter(time: number): Promise<void> {
    while (this.context.currentTime <= time) await new Promise((resolve) => setTimeout(resolve, 10));
    await this.context.suspend();
  }

  /** Starts a Worker, and resolves with the function that gives it a reader and a job from worker.ts. */
  async startWorker() {
    const worker = new Worker('worker.js', { type: 'module' });
    this.defer(() => worker.terminate());
    const answer = () =>
      new Promise((resolve, reject) => {
        worker.onmessage = ({ data }) => resolve(data);
        worker.onerror = (event) => reject(new Error(`The Worker failed: ${event.message}`));
      });
    await answer();
    return async (analyzer, job = {}) => {
      const handle = analyzer.createReader();
      worker.postMessage({ handle, noWaitAsync: variant.has('noWaitAsync'), ...job }, handle.transfer);
      await answer();
      return { report: answer() };
    };
  }

  /** Returns the list that gets the microphone's track, whenever it is opened with these constraints. */
  spyOnMicrophone({ latency }): MediaStreamTrack[] {
    const { mediaDevices } = navigator;
    const getUserMedia = mediaDevices.getUserMedia.bind(mediaDevices);
    const tracks = [];
    mediaDevices.getUserMedia = async (constraints) => {
      const stream = await getUserMedia(constraints);
      if (constraints.audio.latency === latency) tracks.push(...stream.getTracks());
      return stream;
    };
    return tracks;
  }

  /** A figure for the log. */
  note(text: string): void {
    this.notes.push(text);
  }

  /** How far the case got, for the report of one that hangs. */
  describe(): string {
    const analyzers = this.#analyzers.map(({ state, stats }) => `${state} after ${stats.delivered} frames`);
    return `The context is ${this.context.state} at ${this.context.currentTime} s. Analyzers: ${analyzers.join(', ')}.`;
  }

  defer(cleanup: () => unknown): void {
    this.#cleanups.unshift(cleanup);
  }

  async close(): Promise<void> {
    for (const cleanup of this.#cleanups) await cleanup();
  }
}

export const hearsHum = (analyzer) => hearsLevel(analyzer, Math.SQRT1_2);
export const hearsSilence = (analyzer) => hearsLevel(analyzer, 0);

async function hearsLevel(analyzer, rms: number): Promise<void> {
  const isHeard = (frame) => Math.abs(frame.rms - rms) < 0.02;
  let framesLeft = 30 / analyzer.info.hopDuration;
  const last = (await take(analyzer, (frame) => isHeard(frame) || --framesLeft <= 0)).at(-1);
  check(isHeard(last), `an rms of ${rms} is heard within 30 s; the last is ${last.rms}`);
}

/** Checks that a frame of the second analyzer has a twin among those of the first, at the same time. */
export async function shareSamples(first, second): Promise<void> {
  const frames = record(first);
  const [earliest] = await take(first, 1);
  await take(second, ({ time, rms }) => time > earliest.time && rms > 0.1);
  // The first frames of a run hold its padding.
  const { rms, time } = (await take(second, 5)).at(-1);
  await first.pause();
  const twin = frames.find((frame) => Math.abs(frame.time - time) < 1e-9);
  check(
    Math.abs(twin?.rms - rms) < 1e-6,
    `both have the frame at ${time} s, of rms ${rms}; the first's is ${twin?.rms}`,
  );
}
