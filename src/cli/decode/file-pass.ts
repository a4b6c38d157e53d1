// What every format's reader is given, what it yields, and the ways in which it can stop.
import { mixDown } from '../../clip/audio-input.js';
import { refuseInput } from '../../config/check.js';
import { MelstreamError } from '../../errors.js';
import type { AudioFile } from './audio-file.js';

/** One pass over one file. */
export interface FilePass {
  file: AudioFile;
  /** The channel to take, or `undefined` for the mean of all. */
  channel: number | undefined;
  /** Reports a doubt about a file that is read all the same. */
  warn(message: string): void;
}

/** A stretch of mono audio in ±1. The samples are valid until the next block is asked for. */
export interface Block {
  samples: Float32Array;
  /** Hz. */
  rate: number;
}

export type Blocks = Iterable<Block> | AsyncIterable<Block>;

/** Turns the packets of one stream, as a container holds them, into mono samples. */
export interface PacketDecoder {
  /** Hz. */
  readonly rate: number;
  /** Samples at the start that the codec's header marks as the encoder's delay. */
  readonly delay: number;
  decode(packets: Uint8Array[]): Float32Array | Promise<Float32Array>;
  close(): void;
}

/** The audio cannot be followed any further. All the blocks that came before are sound. */
export class BreakOff extends MelstreamError {
  constructor(message: string) {
    super('invalid-input', message);
  }
}

/** The file may well be valid, but no built-in reader can decode it. Thrown before the first block. */
export class NotBuiltIn extends Error {
  /** Evidence that the file is cut short, which ffmpeg would pass over. */
  readonly damage: string | undefined;

  constructor(reason: string, damage?: string) {
    super(reason);
    this.damage = damage;
  }
}

/** The file is in order, but there is nothing to be had from it here: it has no sound, or ffmpeg is missing. */
export class OutOfReach extends MelstreamError {
  constructor(message: string) {
    super('invalid-input', message);
  }
}

export function rejectDamaged(evidence: string): never {
  throw new BreakOff(`The file is damaged or cut short: ${evidence}.`);
}

export function warnOfLoss({ warn }: FilePass, evidence: string): void {
  warn(`Samples may be missing: ${evidence}.`);
}

/** The WebAssembly decoders carry on past an error, which would leave a hole in the audio. */
export function intact<Decoded extends { errors: { message: string }[] }>(decoded: Decoded): Decoded {
  const [error] = decoded.errors;
  if (error) rejectDamaged(`the decoder says "${error.message}"`);
  return decoded;
}

export function checkChannel(channel: number | undefined, count: number): void {
  if (channel === undefined || channel < count) return;
  refuseInput(`The file has no channel ${channel}. Use --channel ${count - 1} or lower.`);
}

/** The one `channel`, or else the mean of all. */
export function channelOrMean(channels: Float32Array[], channel: number | undefined): Float32Array {
  checkChannel(channel, channels.length);
  return channel === undefined ? mixDown(channels) : channels[channel]!;
}

export function joinSamples(parts: Float32Array[]): Float32Array {
  const whole = new Float32Array(parts.reduce((length, part) => length + part.length, 0));
  let end = 0;
  for (const part of parts) {
    whole.set(part, end);
    end += part.length;
  }
  return whole;
}
