/**
 * What the audio thread and a reader agree on. Each config has a ring of its own, and each reader a port.
 *
 * With shared memory, readers read the ring itself. Without, the ring holds one block's frames, and the audio thread
 * posts a copy of it after each block. Copying from one reused buffer leaves less garbage on that thread than
 * transferring would: every buffer that came back would be a new object, inside a new event.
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
  ring: ArrayBufferLike;
}

/** Tells a reader that its frames now come from this stream, beginning with frame `index` at `cursor`. */
export interface Announcement extends Stream {
  cursor: number;
  index: number;
}

/** To a reader: a new stream, a copy of the ring, or null for "look in the shared ring". */
export type Delivery = Announcement | ArrayBuffer | null;

/** From a reader: credit for more messages, or null for goodbye. */
export type Receipt = number | null;

/** A row of a ring is a stamp of four doubles, then the layout's columns. */
export const STAMP_WORDS = 8;
/** In the stamp: the clock's reading, in seconds, that `createFrameMaker` counts from. */
export const START_TIME = 0;
export const INDEX = 1;
/** Changes whenever the analysis starts afresh. */
export const RUN = 2;
export const BAD_SAMPLES = 3;

export function rowWords(layout: Layout): number {
  return layout.columns.reduce((words, { width }) => words + width, STAMP_WORDS);
}

/**
 * A message costs credit: the input samples that pass, on average, between two messages. A reader pays back what it
 * has read, so the audio that waits in its port is bounded, whatever the config.
 */
export function messageCost({ hopDuration, inputRate }: Layout): number {
  return Math.max(128, Math.round(hopDuration * inputRate));
}

/** Each receipt leaves garbage on the audio thread, so a reader saves up this much credit for one. */
export const RECEIPT_SAMPLES = 32768;
