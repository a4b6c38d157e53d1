import { CANCELLING } from '../config/advice.js';
import { refuseInput } from '../config/check.js';
import { CancellationWatch } from '../engine/cancellation.js';
import { BLOCK_SIZE, LARGEST_SAMPLE } from '../engine/limits.js';
import type { Pipeline } from '../engine/pipeline.js';
import type { FrameSink } from '../engine/sink.js';
import { type Config, type Feature, isMeter } from '../features/index.js';
import { mixInto } from './audio-input.js';

/** Where the meters expect each speaker. In 5.1, files call the surround channels by either name. */
const PLACES: Record<string, number> = {
  left: 0,
  right: 1,
  center: 2,
  lfe: 3,
  'surround-left': 4,
  'back-left': 4,
  'surround-right': 5,
  'back-right': 5,
};

/** The shortest clip that is judged for channels that cancel. */
const LEAST_WATCHED_SAMPLES = 1950;

const GUESSED_SPEAKERS =
  'The file does not name its speakers, so the meters go by the count of its channels: ' +
  'L R C; L R Ls Rs; L R C Ls Rs; or L R C LFE Ls Rs.';
const NO_WARNINGS: readonly string[] = [];

/** A stretch of a decoded file. */
interface FileBlock {
  channels: readonly Float32Array[];
  speakers: readonly string[] | undefined;
  /** The mean of the channels. It is summed in the file's own order, which may round differently. */
  samples: Float32Array;
}

/** Gives a pipeline a clip of any number of channels: all of them to the meters, and their mix to the other features. */
export class ChannelFeed {
  readonly #pipeline: Pipeline;
  readonly #takesFirst: boolean;
  /** Absent if no feature reads a mean of the channels. */
  #watch: CancellationWatch | undefined;
  /** As long as the last piece, so that blocks of one size allocate nothing. */
  #mix = new Float32Array(0);
  #silence = new Float32Array(0);
  #hasGuessedSpeakers = false;

  constructor(pipeline: Pipeline, features: readonly Feature[], config: Config | undefined) {
    const readsMix = !features.every(isMeter);
    this.#pipeline = pipeline;
    this.#takesFirst = config?.input?.downmix === 'first';
    this.#watch = readsMix && !this.#takesFirst ? new CancellationWatch(LEAST_WATCHED_SAMPLES) : undefined;
  }

  /** What to tell the user about the clip so far. */
  get warnings(): readonly string[] {
    if (!this.#hasGuessedSpeakers && !this.#watch?.isCancelling) return NO_WARNINGS;
    return [
      ...(this.#hasGuessedSpeakers ? [GUESSED_SPEAKERS] : []),
      ...(this.#watch?.isCancelling ? [CANCELLING] : []),
    ];
  }

  /** Forgets the clip. */
  reset(): void {
    this.#watch &&= new CancellationWatch(LEAST_WATCHED_SAMPLES);
    this.#hasGuessedSpeakers = false;
  }

  /** Takes channels of one length. Their count says which speakers they are for, as in Web Audio. */
  push(channels: readonly Float32Array[], sink: FrameSink): void {
    this.#push(channels, undefined, undefined, sink);
  }

  /** Takes a block of a file. */
  pushBlock({ channels, speakers, samples }: FileBlock, sink: FrameSink): void {
    if (this.#pipeline.tap && !speakers && channels.length > 2) this.#hasGuessedSpeakers = true;
    this.#push(channels, speakers, samples, sink);
  }

  #push(
    channels: readonly Float32Array[],
    speakers: readonly string[] | undefined,
    mean: Float32Array | undefined,
    sink: FrameSink,
  ): void {
    const pipeline = this.#pipeline;
    const metered = pipeline.tap ? this.#arrange(channels, speakers, pipeline.tap.maxChannels) : channels;
    if (pipeline.tap && this.#takesFirst) this.#countBadBeyondFirst(channels);
    const whole = channels.length === 1 || this.#takesFirst ? channels[0] : mean;
    const { length } = channels[0]!;
    if (whole) {
      this.#watch?.add(channels, 0, whole);
      pipeline.pushChannels(whole, metered, 0, sink);
      return;
    }
    // Piece by piece, the mix stays in the cache, and a long clip needs no copy.
    for (let start = 0; start < length; start += BLOCK_SIZE) {
      const count = Math.min(BLOCK_SIZE, length - start);
      if (this.#mix.length !== count) this.#mix = new Float32Array(count);
      mixInto(this.#mix, channels, start);
      this.#watch?.add(channels, start, this.#mix);
      pipeline.pushChannels(this.#mix, metered, start, sink);
    }
  }

  /** The channels as the meters take them. Named speakers go to their places in 5.1, with silence in the others. */
  #arrange(
    channels: readonly Float32Array[],
    speakers: readonly string[] | undefined,
    maxChannels: number,
  ): readonly Float32Array[] {
    if (channels.length > maxChannels) {
      refuseInput(
        `The sound has ${channels.length} channels, and the meters take ${maxChannels}. Mix it to 5.1 first.`,
      );
    }
    if (!speakers || channels.length === 1) return channels;
    const places = speakers.map((speaker) => PLACES[speaker] ?? -1);
    if (places.includes(-1) || new Set(places).size < places.length) {
      refuseInput(
        `The meters take the speakers of 5.1, and the sound has ${speakers.join(', ')}. Mix it to 5.1 first.`,
      );
    }
    if (places.join() === '0,1') return channels;
    const { length } = channels[0]!;
    if (this.#silence.length !== length) this.#silence = new Float32Array(length);
    return Array.from({ length: maxChannels }, (_, place) => channels[places.indexOf(place)] ?? this.#silence);
  }

  /** The meters take a bad sample of any channel as silence, but the pipeline counts only those that reach the mix. */
  #countBadBeyondFirst(channels: readonly Float32Array[]): void {
    let count = 0;
    for (let channel = 1; channel < channels.length; channel++) {
      const samples = channels[channel]!;
      for (let at = 0; at < samples.length; at++) if (!(Math.abs(samples[at]!) < LARGEST_SAMPLE)) count++;
    }
    if (count > 0) this.#pipeline.badSamples += count;
  }
}
