import { setImmediate as nextTask } from 'node:timers/promises';
import { onTestFinished, vi } from 'vitest';
import { fallbackLoops } from '../../../src/engine/js/index.js';
import { allLoops } from '../../../src/features/generated/families.js';
import { createAnalyzer } from '../../../src/index.js';
import { answerCalls } from '../../../src/transport/audio/answer-calls.js';
import { Analysis } from '../../../worklet/analysis.js';

export const RATE = 16000;
/** 100 frames a second. */
export const CONFIG = { stft: { fftSize: 256, hopSize: 160 }, mel: { bands: 20 } };
export const TRANSPORTS = ['shared-memory', 'messages'];

class FakeNode {
  readonly inputs = new Set<FakeNode>();
  /** Gives the channels' samples at a frame of the context's clock. Without it, a node passes its input on. */
  signal?: (frame: number) => number[];

  constructor(readonly context: FakeContext) {}

  connect(destination: FakeNode): void {
    destination.inputs.add(this);
  }

  disconnect(destination?: FakeNode): void {
    for (const node of destination ? [destination] : this.context.nodes) node.inputs.delete(this);
  }

  pull(): Float32Array[] {
    if (!this.signal) return [...this.inputs].map((node) => node.pull()).find((block) => block.length > 0) ?? [];
    const samples = Array.from({ length: 128 }, (_, at) => this.signal(this.context.frame + at));
    return samples[0].map((_, channel) => Float32Array.from(samples, (each) => each[channel]));
  }
}

class FakeWorkletNode extends FakeNode {
  readonly port: MessagePort;
  readonly analysis: Analysis;

  constructor(context: FakeContext, _name: string, { processorOptions }) {
    super(context);
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    this.analysis = new Analysis(processorOptions, [fallbackLoops, ...allLoops], port2);
    answerCalls(port2, this.analysis);
    context.nodes.push(this);
    context.processors.add(this);
  }
}

/** Runs the real processor on this thread, behind real ports, on a clock that the test turns. */
export class FakeContext extends EventTarget {
  readonly [Symbol.toStringTag] = 'AudioContext';
  readonly audioWorklet = { async addModule() {} };
  readonly nodes: FakeNode[] = [];
  readonly processors = new Set<FakeWorkletNode>();
  readonly sampleRate: number;
  state = 'running';
  frame = 0;

  constructor(sampleRate = RATE) {
    super();
    this.sampleRate = sampleRate;
    const globals = { window: new EventTarget(), location: {}, crossOriginIsolated: true, sampleRate };
    for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);
    vi.stubGlobal('AudioWorkletNode', FakeWorkletNode);
  }

  get currentTime(): number {
    return this.frame / this.sampleRate;
  }

  createGain(): FakeNode {
    this.nodes.push(new FakeNode(this));
    return this.nodes.at(-1);
  }

  createSource(signal: (frame: number) => number[]): FakeNode {
    return Object.assign(this.createGain(), { signal });
  }

  async open(options = {}) {
    const source = options.source ?? this.createSource((frame) => [Math.sin(frame)]);
    const analyzer = await createAnalyzer({ features: ['logMel', 'rms'], config: CONFIG, ...options, source });
    onTestFinished(() => this.during(analyzer.close()));
    return analyzer;
  }

  /** As in Chromium, the processors go without a word, and answer no more calls. */
  close(): void {
    for (const node of this.processors) node.port.postMessage = () => {};
    this.processors.clear();
    this.state = 'closed';
    this.dispatchEvent(new Event('statechange'));
  }

  /** Renders with no task in between, as if the page stalled. */
  render(blocks: number): void {
    for (let block = 0; block < blocks; block++) {
      globalThis.currentFrame = this.frame;
      for (const node of this.processors) if (!node.analysis.process(node.pull())) this.processors.delete(node);
      this.frame += 128;
    }
  }

  /** Renders while the page keeps up. */
  async play(blocks: number): Promise<void> {
    for (let block = 0; block < blocks; block++) {
      this.render(1);
      await settle();
    }
  }

  /** Renders until the promise settles. */
  async during<T>(promise: Promise<T>): Promise<T> {
    let isSettled = false;
    const result = promise.finally(() => {
      isSettled = true;
    });
    result.catch(() => {});
    await settle();
    while (!isSettled) await this.play(1);
    return result;
  }
}

/** Lets the messages that are under way arrive, and their answers too. */
export async function settle(): Promise<void> {
  for (let turn = 0; turn < 5; turn++) await nextTask();
}

export function record(source, event?: string) {
  const items = [];
  if (event) source.on(event, (item) => items.push(item));
  else source.subscribe((item) => items.push(item));
  return items;
}

export async function collect(iterator) {
  const items = [];
  for await (const item of iterator) items.push(item);
  return items;
}
