/**
 * What the audio thread and a reader agree on. Each reader has a port, and every message on it names its `kind`.
 *
 * With shared memory, each config has one ring, which all readers read. Without, each reader has a small ring of its
 * own on the audio thread, and is posted copies of it. Copying from one reused buffer leaves less garbage on that
 * thread than transferring would: every buffer that came back would be a new object, inside a new event.
 */
import type { KernelName } from '../engine/kernel.js';
import type { Layout } from '../plan/layout.js';

export type Transport = 'shared-memory' | 'messages';

/** The frames of one config. */
export interface Stream {
  /** Counts the analyzer's configs. */
  id: number;
  layout: Layout;
  kernel: KernelName;
}

/** A ring, and the place of its first unread row. */
export interface Rows {
  ring: ArrayBufferLike;
  cursor: number;
}

/** From frame `index` on, frames belong to this stream. */
export interface StreamMessage {
  kind: 'stream';
  stream: Stream;
  index: number;
  /** Absent without shared memory. */
  shared: Rows | undefined;
  /** Which of the shared ring's bells wakes this reader. */
  bell: number;
}

/** Frames are waiting. A reader that can wait on a shared ring needs no such message. */
export interface FramesMessage {
  kind: 'frames';
  /** Absent if they are in the shared ring. */
  rows: Rows | undefined;
  /** The credit that this message took, in input samples. */
  cost: number;
}

/** Answers 'catch-up'. */
export interface CaughtUpMessage {
  kind: 'caught-up';
}

/** The frames before `index` are the last of their run. After a pause, a flush may still add the run's tail. */
export interface RunEndMessage {
  kind: 'run-end';
  index: number;
}

/** The app has called `reset()`: the frames before `index` are of no more use. */
export interface ResetMessage {
  kind: 'reset';
  index: number;
}

/** The last message: no frame from `index` on was written. */
export interface EndMessage {
  kind: 'end';
  index: number;
  /** After an offline rendering, the frames that reach past its end. They wait for `flush()`. */
  tail: Rows | undefined;
}

export type MessageToReader =
  StreamMessage | FramesMessage | CaughtUpMessage | RunEndMessage | ResetMessage | EndMessage;

/** A reader has something to do at frame `index`, and at every `stride` frames before and after it. */
export interface Rhythm {
  index: number;
  stride: number;
}

export type MessageFromReader =
  /** Pays back the cost of the messages that it has read. So the audio that waits in a port is bounded. */
  | { kind: 'credit'; samples: number }
  /** Asks to be woken only in these rhythms, for as long as this run lasts. A run starts with a wake for each frame. */
  | { kind: 'schedule'; run: number; rhythms: Rhythm[] }
  /** Asks for all the frames so far. */
  | { kind: 'catch-up' }
  /** Asks for 'end'. */
  | { kind: 'goodbye' };

/** Each message from a reader leaves garbage on the audio thread, so a reader saves up this much credit for one. */
export const CREDIT_SAMPLES = 32768;

/** A row of a ring is a stamp of four doubles, then the layout's columns. */
export const STAMP_WORDS = 8;
/** In the stamp: the clock's reading, in seconds, that `createFrameMaker` counts from. */
export const START_TIME = 0;
export const INDEX = 1;
/** Counts the runs. A run ends whenever the analysis starts afresh, as after a pause. */
export const RUN = 2;
export const BAD_SAMPLES = 3;

export function rowWords(layout: Layout): number {
  return layout.columns.reduce((words, { width }) => words + width, STAMP_WORDS);
}

export function shortestStride(rhythms: readonly Rhythm[]): number {
  return Math.min(...rhythms.map(({ stride }) => stride));
}
