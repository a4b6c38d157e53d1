import type { EncodedPacket } from 'mediabunny';
import { type Block, cutBlock, lengthOf } from './block.js';
import type { TrackFacts } from './survey.js';

/** Recorders stamp packets by a clock that wavers and drifts. Beyond this, sound is missing between them. */
const MAX_GAP_SECONDS = 0.25;
const MAX_DRIFT = 0.001;

/** Whether a length by the container's clock is more than so many seconds of samples account for. */
export function exceeds(statedSeconds: number, decodedSeconds: number): boolean {
  return statedSeconds > decodedSeconds * (1 + MAX_DRIFT) + MAX_GAP_SECONDS;
}

/** Follows a track's packets, and cuts from their samples what the container marks as not to be played. */
export class PacketTimeline {
  /** Whether a packet was stamped later than the samples before it account for. */
  hasGap = false;
  /** Of all the packets so far, before any trimming. */
  decodedSeconds = 0;
  readonly #facts: TrackFacts;
  #delay: number;
  /** The timestamp of the first packet that gave samples. */
  #originSeconds: number | undefined;
  #packets = 0;
  #decoded = 0;

  /** `delay` is the codec's own, in samples. */
  constructor(delay: number, facts: TrackFacts) {
    this.#delay = facts.gapless?.delay ?? delay;
    this.#facts = facts;
  }

  /** Takes the next packet and all its samples. */
  trim(block: Block, { timestamp, duration }: EncodedPacket, isLast: boolean): Block {
    const { edits: [edit] = [], gapless, padding, delaySeconds } = this.#facts;
    const paddingSeconds = Math.max(0, padding?.get(this.#packets) ?? 0);
    this.#packets++;
    const length = lengthOf(block);
    if (length === 0) return block;

    const toSamples = (seconds: number): number => Math.round(seconds * block.rate);
    if (this.#originSeconds === undefined) {
      this.#originSeconds = timestamp;
      if (delaySeconds) this.#delay = toSamples(delaySeconds);
      // An MP4 file's edit puts time zero after the encoder's delay, or after what an editor has trimmed.
      if (edit && timestamp < 0 && !gapless) this.#delay = toSamples(-timestamp);
    }
    const elapsedSeconds = timestamp - this.#originSeconds;
    this.hasGap ||= exceeds(elapsedSeconds, this.decodedSeconds);
    const position = this.#decoded - this.#delay;
    this.#decoded += length;
    this.decodedSeconds = this.#decoded / block.rate;
    if (gapless) return cutBlock(block, -position, toSamples(gapless.seconds) - position);

    let end = length - toSamples(paddingSeconds);
    // MP4 marks the padding by giving the last packet less time than it takes.
    if (edit && isLast && duration > 0) end = Math.min(end, toSamples(duration));
    if (edit) {
      // An edit is measured by the timestamps, which may run slower than the samples do.
      const leftInEdit = toSamples(edit.seconds) - Math.min(position, toSamples(elapsedSeconds) - this.#delay);
      if (end > leftInEdit + toSamples(edit.tickSeconds)) end = leftInEdit;
    }
    return cutBlock(block, -position, end);
  }
}
