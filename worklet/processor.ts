import { expose } from 'comlink';
import type { MissingChannel, ProcessorOptions } from '../src/transport/control.js';
import { Analysis } from './analysis.js';
import { Downmix } from './downmix.js';
import { familyLoops } from './family-loops.js';

class Processor extends AudioWorkletProcessor {
  readonly #analysis: Analysis;
  readonly #downmix: Downmix;
  #warned = false;

  constructor({ processorOptions }: { processorOptions: ProcessorOptions }) {
    super();
    this.#downmix = new Downmix(processorOptions.channel);
    this.#analysis = new Analysis(processorOptions, familyLoops());
    this.#analysis.connect(this.port);
    expose(this.#analysis, this.port);
  }

  process(inputs: Float32Array[][]): boolean {
    const channels = inputs[0]!;
    if (!this.#warned && this.#downmix.lacksChannel(channels)) {
      this.#warned = true;
      this.port.postMessage({ channelCount: channels.length } satisfies MissingChannel);
    }
    return this.#analysis.push(this.#downmix.mix(channels));
  }
}

try {
  registerProcessor(PROCESSOR_NAME, Processor);
} catch {
  // Another copy of the library has already given this context the very same script.
}
