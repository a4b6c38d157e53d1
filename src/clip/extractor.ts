import { anything, boolean, callback, describe, fields, isA, refuseInput } from '../config/check.js';
import { checkKernel } from '../config/limits.js';
import type { KernelChoice } from '../engine/kernel.js';
import type { Pipeline } from '../engine/pipeline.js';
import { createPipeline, createPlan } from '../features/all.js';
import {
  createFrameMaker,
  describeStream,
  type FrameListener,
  type FrameMaker,
  type StreamInfo,
} from '../features/frame.js';
import type { Config, Feature } from '../features/index.js';

export interface ExtractorOptions<F extends Feature> {
  /** Hz, of the samples that you push. */
  inputRate: number;
  features: readonly F[];
  config?: Config;
  /** Refills one frame object, so that nothing is allocated. Copy what you keep. Default false. */
  reuse?: boolean;
  /** Default 'auto': SIMD wherever WebAssembly is allowed. */
  kernel?: KernelChoice;
}

/** Streams samples into frames on the calling thread. */
export interface Extractor<F extends Feature> {
  /**
   * Takes any number of mono samples in ±1, and calls the listener with each frame that they complete. If the
   * listener throws, it still gets the other frames, and `push` then throws its first error.
   */
  push(samples: Float32Array, listener: FrameListener<F>): void;
  /** Ends the stream: gives the frames that reach past its end, then resets. */
  flush(listener: FrameListener<F>): void;
  /** Forgets the stream. The next frame has index 0. */
  reset(): void;
  readonly info: StreamInfo<F>;
  /** `badSamples` counts those that were NaN or infinite, and were taken as silence. */
  readonly stats: { badSamples: number };
}

const checkOptions = fields<ExtractorOptions<Feature>>({
  inputRate: anything,
  features: anything,
  config: anything,
  reuse: boolean,
  kernel: checkKernel,
});

export function checkSamples(samples: unknown): void {
  if (samples instanceof Float32Array || isA('Float32Array', samples)) return;
  refuseInput(`samples is ${describe(samples)}. Pass a Float32Array of mono audio in ±1.`);
}

/** Computes features from samples that you hold: synchronously, in Node, a Worker or a page. */
export function createExtractor<F extends Feature>(options: ExtractorOptions<F>): Extractor<F> {
  checkOptions(options, '');
  return new StreamExtractor(options);
}

class StreamExtractor<F extends Feature> implements Extractor<F> {
  readonly info: StreamInfo<F>;
  readonly #pipeline: Pipeline;
  readonly #makeFrame: FrameMaker<F>;
  /** Set during a call. */
  #listener: FrameListener<F> | undefined;
  #failure: { error: unknown } | undefined;

  constructor({ inputRate, features, config, reuse = false, kernel }: ExtractorOptions<F>) {
    const { plan, layout } = createPlan(features, config, inputRate);
    this.#pipeline = createPipeline(plan, kernel);
    this.#makeFrame = createFrameMaker(layout, this.#pipeline.outputs, reuse);
    this.info = describeStream(layout, this.#pipeline.kernel);
  }

  get stats(): { badSamples: number } {
    return { badSamples: this.#pipeline.badSamples };
  }

  push(samples: Float32Array, listener: FrameListener<F>): void {
    checkSamples(samples);
    this.#enter(listener);
    this.#pipeline.push(samples, this.#deliver);
    this.#leave();
  }

  flush(listener: FrameListener<F>): void {
    this.#enter(listener);
    this.#pipeline.flush(this.#deliver);
    this.#leave();
  }

  reset(): void {
    this.#checkIdle();
    this.#pipeline.reset();
  }

  readonly #deliver = (index: number): void => {
    const listener = this.#listener!;
    try {
      listener(this.#makeFrame(index));
    } catch (error) {
      this.#failure ??= { error };
    }
  };

  #checkIdle(): void {
    if (!this.#listener) return;
    refuseInput('An extractor was called from its own listener. Call it afterwards.');
  }

  #enter(listener: FrameListener<F>): void {
    this.#checkIdle();
    if (typeof listener !== 'function') callback(listener, 'listener');
    this.#listener = listener;
  }

  #leave(): void {
    const failure = this.#failure;
    this.#listener = undefined;
    if (!failure) return;
    this.#failure = undefined;
    throw failure.error;
  }
}
