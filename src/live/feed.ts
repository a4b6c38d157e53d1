import type { MelstreamError } from '../errors.js';
import { describeStream } from '../features/frame.js';
import type { Feature } from '../features/index.js';
import { Dispatcher, type Start, type SubscribersChange } from '../subscriptions/dispatcher.js';
import { everySeconds } from '../subscriptions/subscription.js';
import type { AnalyzerState } from '../subscriptions/types.js';
import { BAD_SAMPLES, INDEX, RUN, START_TIME, type Stream, shortestStride } from '../transport/protocol.js';
import { Receiver } from '../transport/reader/receiver.js';
import { createRow, type PackedRow } from '../transport/row.js';
import type { AnalyzerInfo, Setup } from './types.js';

/** With no subscriber, a reader is woken this often, to keep `stats` current. */
const IDLE_BATCH_SECONDS = 0.25;
/** A reader sleeps through at most this share of `bufferSeconds`. The rest is left for stalls. */
const LONGEST_BATCH_SHARE = 0.25;

/** Where a feed starts from. Plain data: it crosses threads. */
export interface FeedStart {
  setup: Setup;
  stream: Stream;
  state: AnalyzerState;
  /** An offline context cannot be asked for frames while it renders, so none is held back. */
  isOffline: boolean;
}

/** Brings frames from the audio thread to a dispatcher, and says when to send them. Each analyzer and reader has one. */
export class Feed<F extends Feature> {
  readonly dispatcher: Dispatcher<F, AnalyzerInfo<F>>;
  readonly receiver: Receiver;
  readonly #isOffline: boolean;
  #setup: Setup;
  #stream!: Stream;
  #info!: AnalyzerInfo<F>;
  #row!: PackedRow;
  #badSamples = 0;
  /** The most frames that the audio thread may be holding back for this reader's batches. */
  #heldFrames = 0;
  #run = 0;
  #isScheduleStale = false;
  /** The subscribers that come before the caller's next `await` all begin at one frame. */
  #sharedStart: Start | undefined;
  /** Set at the close. Of the frames that still come, someone was waiting for this one and all after it. */
  #firstMissedIndex: number | undefined;

  constructor(port: MessagePort, { setup, stream, state, isOffline }: FeedStart) {
    this.#setup = setup;
    this.#isOffline = isOffline;
    this.#adopt(stream);
    this.dispatcher = new Dispatcher(state, setup.bufferSeconds, {
      info: () => this.#info,
      badSamples: () => this.#badSamples,
      reportUnheard,
      catchUp: () => this.receiver.catchUp(),
      streamEnd: () => this.receiver.ended.then(() => this.receiver.nextIndex),
      chooseStart: () => this.#chooseStart(),
      onSubscribersChange: (change) => this.#onSubscribersChange(change),
    });
    this.receiver = new Receiver(port, {
      onStream: (next) => (next.id === this.#stream.id ? this.#row : this.#adopt(next)),
      onWake: () => {
        if (this.#isScheduleStale) this.#sendSchedule();
      },
      onFrame: () => this.#receiveFrame(),
      onDrop: (index, count) => {
        this.#isScheduleStale = true;
        this.dispatcher.drop(index, count);
      },
      onRunEnd: (index) => this.dispatcher.endRun(index),
      onReset: (index) => this.dispatcher.discardBefore(index),
    });
  }

  /** Where another feed that begins now starts from. */
  get position(): FeedStart {
    return { setup: this.#setup, stream: this.#stream, state: this.dispatcher.state, isOffline: this.#isOffline };
  }

  setStatus(state: AnalyzerState, microphone: MediaTrackSettings | undefined): void {
    if (JSON.stringify(microphone) !== JSON.stringify(this.#setup.microphone)) {
      // The frames so far belong to the old microphone.
      this.receiver.drain();
      const { transport, bufferSeconds } = this.#setup;
      this.#setup = { transport, bufferSeconds, ...(microphone && { microphone }) };
      this.#describe();
    }
    // A context that stands still completes no batch.
    if (state !== 'running' && this.#heldFrames > 0) this.receiver.catchUp();
    this.dispatcher.setState(state);
  }

  /** Closes the dispatcher for good. The frames that are still on their way are counted, and go only to followers. */
  stop(failure?: MelstreamError): void {
    if (this.#firstMissedIndex !== undefined) return;
    this.#firstMissedIndex = this.dispatcher.firstAwaitedIndex(this.#stream.layout);
    this.dispatcher.removeSubscribers();
    this.receiver.drain();
    this.dispatcher.end(failure);
    this.dispatcher.removeListeners();
  }

  /** At the start of a run, the audio thread sends each frame at once. */
  forgetSchedule(): void {
    this.#isScheduleStale = true;
    this.#heldFrames = 0;
  }

  /**
   * The first frame that is not complete at this time. Without shared memory, a context that its owner closes takes
   * the frames that it was holding back with it, and only its clock tells how many they were.
   */
  nextIndexAt(time: number): number {
    const { firstTime, latency, hopDuration } = this.#stream.layout;
    const isPaused = this.dispatcher.state === 'paused';
    const mayBeHolding = this.#heldFrames > 0 && !isPaused && this.#setup.transport === 'messages';
    if (!mayBeHolding) return this.receiver.nextIndex;
    return Math.ceil((time - this.#row.stamp[START_TIME]! - firstTime - latency) / hopDuration);
  }

  #onSubscribersChange(change: SubscribersChange): void {
    // A slower schedule can wait for the next wake, and a faster one cannot.
    this.#isScheduleStale = true;
    if (change === 'added' || change === 'rescheduled') this.#sendSchedule();
    // A subscriber that takes over from another goes on where that one stopped.
    if (change === 'removed') this.#shareStart().index = 0;
  }

  #chooseStart(): Start {
    if (!this.#sharedStart) this.#skipHeldFrames(this.#shareStart());
    return this.#sharedStart!;
  }

  #shareStart(): Start {
    this.#sharedStart ??= { index: 0 };
    queueMicrotask(() => {
      this.#sharedStart = undefined;
    });
    return this.#sharedStart;
  }

  #skipHeldFrames(start: Start): void {
    if (this.#heldFrames === 0) return;
    const { nextIndex, waitingFrames } = this.receiver;
    start.index = nextIndex + Math.min(waitingFrames ?? this.#heldFrames, this.#heldFrames);
    if (waitingFrames !== undefined) return;
    // Only the audio thread knows how many it really holds.
    this.receiver.catchUp().then(() => {
      start.index = 0;
    });
  }

  #sendSchedule(): void {
    this.#isScheduleStale = false;
    if (this.#isOffline || this.dispatcher.state === 'closed') return;
    const { layout } = this.#stream;
    const rhythms = this.dispatcher.rhythms(layout);
    if (rhythms.length === 0) rhythms.push(everySeconds(IDLE_BATCH_SECONDS, layout));
    const slowest = everySeconds(LONGEST_BATCH_SHARE * this.#setup.bufferSeconds, layout);
    if (shortestStride(rhythms) > slowest.stride) rhythms.push(slowest);
    this.#heldFrames = shortestStride(rhythms) - 1;
    this.receiver.setSchedule(rhythms);
  }

  #receiveFrame(): void {
    const { stamp } = this.#row;
    this.#badSamples = stamp[BAD_SAMPLES]!;
    if (stamp[RUN] !== this.#run) {
      this.#run = stamp[RUN]!;
      this.forgetSchedule();
    }
    const isMissed = this.#firstMissedIndex !== undefined && stamp[INDEX]! >= this.#firstMissedIndex;
    this.dispatcher.dispatch(this.#row, isMissed);
  }

  #adopt(stream: Stream): PackedRow {
    this.#stream = stream;
    this.#describe();
    this.#row = createRow(stream.layout);
    return this.#row;
  }

  #describe(): void {
    this.#info = { ...describeStream<F>(this.#stream.layout, this.#stream.kernel), ...this.#setup };
  }
}

function reportUnheard(error: MelstreamError): void {
  if (error.code === 'listener-failed') reportError(error.cause);
  else console.error(error);
}
