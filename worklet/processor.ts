import { answerCalls } from '../src/transport/audio/answer-calls.js';
import type { ProcessorOptions } from '../src/transport/control.js';
import { Analysis } from './analysis.js';
import { familyLoops } from './family-loops.js';

class Processor extends AudioWorkletProcessor {
  readonly #analysis: Analysis;

  constructor({ processorOptions }: { processorOptions: ProcessorOptions }) {
    super();
    this.#analysis = new Analysis(processorOptions, familyLoops(), this.port);
    answerCalls(this.port, this.#analysis);
  }

  process(inputs: Float32Array[][]): boolean {
    return this.#analysis.process(inputs[0]!);
  }
}

try {
  registerProcessor(PROCESSOR_NAME, Processor);
} catch {
  // Another copy of the library has already given this context the very same script.
}
