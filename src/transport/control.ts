import type { KernelChoice } from '../engine/kernel.js';
import type { Plan } from '../engine/pipeline.js';
import type { Announcement, Stream } from './protocol.js';

/** Fixed for a processor's life. */
export interface ProcessorOptions {
  shared: boolean;
  backlogSamples: number;
  kernel: KernelChoice | undefined;
  channel: number | undefined;
}

/** What the page calls on the audio thread, through comlink. The calls run between blocks, in order. */
export interface Control {
  /** If it throws, the old config runs on. */
  configure(plan: Plan, stream: Omit<Stream, 'kernel'>): Announcement;
  connect(port: MessagePort): void;
  setPaused(paused: boolean): void;
  reset(): void;
  /** Resolves in the processor's last block. */
  stop(): Promise<void>;
}

/** Posted to the page, once, if sound arrives in too few channels for the `channel` option. */
export interface MissingChannel {
  channelCount: number;
}
