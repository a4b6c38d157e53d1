import type { EncodedPacket } from 'mediabunny';
import type { PacketDecoder } from './file-pass.js';
import type { TrackFacts } from './survey.js';

/** Recorders stamp packets by a clock that wavers and drifts. Beyond this, sound is missing between them. */
const MAX_GAP_SECONDS = 0.25;
const MAX_DRIFT = 0.001;

/** Follows a track's packets, and cuts from their samples what the container marks as not to be played. */
export class PacketTimeline {
  readonly #rate: number;
  readonly #facts: TrackFacts;
  #delay: number;
  /** The timestamp of the first packet that gave samples. */
  #originSeconds: number | undefined;
  #packets = 0;
  #decoded = 0;

  constructor({ rate, delay }: PacketDecoder, facts: TrackFacts) {
    this.#rate = rate;
    this.#delay = delay;
    this.#facts = facts;
  }

  /** Whether the next packet is stamped later than the samples so far account for. */
  showsGap({ timestamp }: EncodedPacket): boolean {
    const elapsedSeconds = timestamp - (this.#originSeconds ?? timestamp);
    return elapsedSeconds > (this.#decoded / this.#rate) * (1 + MAX_DRIFT) + MAX_GAP_SECONDS;
  }

  /** Takes the next packet and all its samples. */
  trim(samples: Float32Array, { timestamp, duration }: EncodedPacket, isLast: boolean): Float32Array {
    const toSamples = (seconds: number): number => Math.round(seconds * this.#rate);
    const edit = this.#facts.edits?.[0];
    if (this.#originSeconds === undefined && samples.length > 0) {
      this.#originSeconds = timestamp;
      // An MP4 file's edit puts time zero after the encoder's delay, or after what an editor has trimmed.
      if (edit && timestamp < 0) this.#delay = toSamples(-timestamp);
    }
    const position = this.#decoded - this.#delay;
    const paddingSeconds = Math.max(0, this.#facts.padding?.get(this.#packets) ?? 0);
    this.#packets++;
    this.#decoded += samples.length;

    let end = samples.length - toSamples(paddingSeconds);
    // MP4 marks the padding by giving the last packet less time than it takes.
    if (edit && isLast && duration > 0) end = Math.min(end, toSamples(duration));
    if (edit) {
      // An edit is measured by the timestamps, which may run slower than the samples do.
      const stampedPosition = toSamples(timestamp - (this.#originSeconds ?? timestamp)) - this.#delay;
      const leftInEdit = toSamples(edit.seconds) - stampedPosition;
      if (end > leftInEdit + toSamples(edit.tickSeconds)) end = leftInEdit;
    }
    return samples.subarray(Math.max(0, -position), Math.max(0, end));
  }
}
