import { warn } from '../config/advice.js';
import { anything, assertValid, boolean, callback, fields, refuseInput } from '../config/check.js';
import { checkKernel } from '../config/limits.js';
import type { KernelChoice } from '../engine/kernel.js';
import type { Pipeline } from '../engine/pipeline.js';
import type { MelstreamError } from '../errors.js';
import { createPipeline, createPlan } from '../features/all.js';
import { createFrameMaker, describeStream, type FrameListener, type FrameMaker } from '../features/frame.js';
import type { Config, Feature } from '../features/index.js';
import { Dispatcher } from '../subscriptions/dispatcher.js';
import { createFacade } from '../subscriptions/facade.js';
import { checkBufferSeconds, DEFAULT_BUFFER_SECONDS } from '../subscriptions/limits.js';
import { warnOfOmittedSteps } from '../subscriptions/subscription.js';
import type { Subscribable } from '../subscriptions/types.js';
import { INDEX, RUN, STAMP_WORDS } from '../transport/protocol.js';
import type { Row } from '../transport/row.js';
import { assertChannels, isFloat32Array } from './audio-input.js';
import { ChannelFeed } from './channel-feed.js';

/** What an extractor is given, and what it computes. */
export interface ExtractorOptions<F extends Feature> {
  /** Hz, of the samples that you push. */
  inputRate: number;
  /** What each frame holds. */
  features: readonly F[];
  /** A config, or a preset's result. Default: every option's default. */
  config?: Config;
  /** For the listeners of `push` and `flush`, refills one frame object. Copy what you keep. Default false. */
  reuse?: boolean;
  /** Default 'auto': SIMD wherever WebAssembly is allowed. */
  kernel?: KernelChoice;
  /** Seconds of frames or windows that may wait for a loop: 0.01 to 600. Default 5. */
  bufferSeconds?: number;
}

/** Streams samples into frames on the calling thread. It has the subscriptions of an analyzer. */
export interface Extractor<F extends Feature> extends Subscribable<F> {
  /**
   * Takes any number of samples in ±1, mono or as a list of channels, and gives each frame that they complete to the
   * listener and the subscribers. If one of them throws, all still get the other frames, and `push` then throws the
   * first error. The meters read each channel. Other features read their mean, or as `config.input.downmix` says.
   */
  push(samples: Float32Array | readonly Float32Array[], listener?: FrameListener<F>): void;
  /** Ends a stream: gives the frames that reach past its end, then resets. Loops go on until `close`. */
  flush(listener?: FrameListener<F>): void;
  /** Forgets the stream, and the frames and windows that wait for a loop. The next frame has index 0. */
  reset(): void;
}

/** A stream may never be flushed, so it is also checked this often for channels that cancel. */
const CHECK_SECONDS = 5;

type Samples = Float32Array | readonly Float32Array[];

const checkOptions = fields<ExtractorOptions<Feature>>({
  inputRate: anything,
  features: anything,
  config: anything,
  reuse: boolean,
  kernel: checkKernel,
  bufferSeconds: checkBufferSeconds,
});

/**
 * Computes features from samples that you hold: synchronously, in Node, a Worker or a page.
 *
 * @example
 * const extractor = createExtractor({ inputRate: 48000, features: ['rms'] });
 * extractor.subscribe((frame) => console.log(frame.time, frame.rms));
 * extractor.push(samples);
 */
export function createExtractor<F extends Feature>(options: ExtractorOptions<F>): Extractor<F> {
  assertValid(options, '', checkOptions);
  const extractor = new StreamExtractor(options);
  return createFacade(extractor.dispatcher, {
    push: (samples: Samples, listener?: FrameListener<F>) => extractor.push(samples, listener),
    flush: (listener?: FrameListener<F>) => extractor.flush(listener),
    reset: () => extractor.reset(),
    close: async () => extractor.close(),
  });
}

class StreamExtractor<F extends Feature> {
  readonly dispatcher: Dispatcher<F>;
  readonly #row: Row;
  readonly #pipeline: Pipeline;
  readonly #feed: ChannelFeed;
  /** Mono samples as a list of channels, which is reused. */
  readonly #onlyChannel: Float32Array[] = [];
  /** Samples of several channels until the next check of whether they cancel. */
  #samplesToCheck = 0;
  readonly #makeFrame: FrameMaker<F>;
  readonly #stamp = new Float64Array(STAMP_WORDS / 2);
  #hasHadListener = false;
  #isInCall = false;
  /** The dispatcher knows this too, but asking it three times a frame costs 1% of a short one. */
  #isClosed = false;
  /** That of the latest call. Most streams pass the same one each time, and it is checked only once. */
  #listener: FrameListener<F> | undefined;
  #failure: { error: unknown } | undefined;

  constructor(options: ExtractorOptions<F>) {
    const { inputRate, features, config, reuse = false, kernel, bufferSeconds = DEFAULT_BUFFER_SECONDS } = options;
    const { plan, layout } = createPlan(features, config, inputRate);
    this.#pipeline = createPipeline(plan, kernel);
    this.#feed = new ChannelFeed(this.#pipeline, features, config);
    this.#samplesToCheck = CHECK_SECONDS * inputRate;
    this.#makeFrame = createFrameMaker(layout, this.#pipeline.outputs, reuse);
    this.#row = { layout, stamp: this.#stamp, columns: this.#pipeline.outputs };
    const info = describeStream<F>(layout, this.#pipeline.kernel);
    this.dispatcher = new Dispatcher('running', bufferSeconds, {
      info: () => info,
      badSamples: () => this.#pipeline.badSamples,
      reportUnheard: (error) => this.#reportUnheard(error),
    });
  }

  push(samples: Samples, listener?: FrameListener<F>): void {
    if (samples instanceof Float32Array && this.#pipeline.tap === undefined) {
      this.#enter(listener);
      this.#pipeline.push(samples, this.#deliver);
      this.#leave();
    } else {
      this.#pushChannels(samples, listener);
    }
  }

  /** It stands apart, so that `push` stays small enough for V8 to inline. */
  #pushChannels(samples: Samples, listener: FrameListener<F> | undefined): void {
    const channels = this.#channelsOf(samples);
    this.#enter(listener);
    try {
      this.#feed.push(channels, this.#deliver);
      this.#samplesToCheck -= channels[0]!.length;
      if (this.#samplesToCheck <= 0) this.#warnOfCancellation();
    } finally {
      this.#leave();
    }
  }

  #channelsOf(samples: Samples): readonly Float32Array[] {
    if (Array.isArray(samples) || !isFloat32Array(samples)) {
      assertChannels(samples, 'a Float32Array of mono audio in ±1, or one for each channel');
      return samples;
    }
    this.#onlyChannel[0] = samples;
    return this.#onlyChannel;
  }

  #warnOfCancellation(): void {
    this.#feed.warnings.forEach(warn);
    this.#samplesToCheck = CHECK_SECONDS * this.#row.layout.inputRate;
  }

  flush(listener?: FrameListener<F>): void {
    this.#enter(listener);
    this.#pipeline.flush(this.#deliver);
    this.#warnOfCancellation();
    this.#feed.reset();
    this.#stamp[RUN]!++;
    this.dispatcher.endRun();
    this.#leave();
  }

  reset(): void {
    this.#assertIdle();
    this.#pipeline.reset();
    this.#feed.reset();
    this.#stamp[RUN]!++;
    this.dispatcher.endRun();
    this.dispatcher.discardBefore(Number.POSITIVE_INFINITY);
  }

  close(): void {
    this.#isClosed = true;
    this.#listener = undefined;
    this.dispatcher.end();
    this.dispatcher.removeListeners();
  }

  /** Outside a call there is nobody to throw to, and it becomes an unhandled rejection. */
  #reportUnheard({ cause }: MelstreamError): void {
    if (this.#isInCall) this.#failure ??= { error: cause };
    else Promise.reject(cause);
  }

  readonly #deliver = (index: number): void => {
    if (this.#isClosed) {
      this.dispatcher.drop(index, 1);
      return;
    }
    // The subscribers come first, as a listener with `reuse` is given the pipeline's own memory.
    this.#stamp[INDEX] = index;
    this.dispatcher.dispatch(this.#row);
    const listener = this.#listener;
    try {
      if (listener) listener(this.#makeFrame(index));
    } catch (error) {
      this.#failure ??= { error };
    }
  };

  #assertIdle(): void {
    this.dispatcher.assertOpen();
    if (this.#isInCall) refuseInput('An extractor was called from its own listener. Call it afterwards.');
  }

  #enter(listener: FrameListener<F> | undefined): void {
    if (this.#isInCall || this.#isClosed) this.#assertIdle();
    if (listener !== this.#listener) this.#changeListener(listener);
    this.#isInCall = true;
  }

  #changeListener(listener: FrameListener<F> | undefined): void {
    if (listener !== undefined && typeof listener !== 'function') assertValid(listener, 'listener', callback);
    if (listener && !this.#hasHadListener) {
      warnOfOmittedSteps(this.#row.layout);
      this.#hasHadListener = true;
    }
    this.#listener = listener;
  }

  #leave(): void {
    const failure = this.#failure;
    this.#isInCall = false;
    if (!failure) return;
    this.#failure = undefined;
    throw failure.error;
  }
}
