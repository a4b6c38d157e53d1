import type { KernelChoice } from '../engine/kernel.js';
import type { Plan } from '../engine/plan.js';
import type { Stream, StreamMessage } from './protocol.js';

/** Fixed for a processor's life. */
export interface ProcessorOptions {
  /** About this much audio may wait in a reader's port. */
  backlogSamples: number;
  kernel: KernelChoice | undefined;
  /** The samples that an offline context will render. */
  offlineLength: number | undefined;
}

/** What the processor is listening to. */
export interface SourceChoice {
  /** The analyzers of one source cut their frames at the same samples. */
  id: number;
  channel: number | undefined;
  /** Its tracks say that they are mono. Chromium gives such a track as two equal channels. */
  isMono?: boolean;
}

/** What the page calls on the audio thread. The calls run between blocks, in order. */
export interface Control {
  /** If it throws, the old config runs on. Without a shared ring, frames go by message. */
  configure(plan: Plan, stream: Omit<Stream, 'kernel'>, sharedRing: ArrayBufferLike | undefined): StreamMessage;
  setSource(source: SourceChoice): void;
  connect(port: MessagePort): void;
  setPaused(paused: boolean): void;
  reset(): void;
  flush(): void;
  /** Resolves in the processor's last block. */
  stop(): Promise<void>;
}

/**
 * Posted to the page, once for a source, if sound arrives in too few channels for `channel`, in too many for the meters,
 * or in channels that cancel in their mean.
 */
export interface ChannelMessage {
  kind: 'missing-channel' | 'extra-channels' | 'opposed-channels';
  channelCount: number;
}
