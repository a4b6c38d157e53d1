// What every format's reader is given, and the ways in which it can stop.
import { MelstreamError } from '../errors.js';
import type { Block, Blocks } from './block.js';
import type { ByteSource } from './bytes.js';
import type { Margins } from './margins.js';

/** One pass over one file. */
export interface FilePass {
  file: ByteSource;
  codecs: Codecs;
  /** Decodes a file that no reader here can. */
  fallBack(reason: NotBuiltIn): Blocks;
  /** Reports a doubt about a file that is read all the same. */
  warn(message: string): void;
  /** Reports how long the sound should be, before the first block and whenever that is better known. */
  expect(length: ExpectedLength): void;
}

export interface ExpectedLength {
  seconds: number;
  /** False if it is a guess from the size of the file. */
  isStated: boolean;
}

/** Turns the packets of one stream, as a container holds them, into samples. */
export interface PacketDecoder {
  /** Samples at the start that the codec's header marks as the encoder's delay. Default 0. */
  readonly delay?: number;
  /**
   * For a decoder that works on another thread: how many packets are worth a call. It may be called again before it has
   * answered. Any other decoder gets one run at a time.
   */
  readonly batchPackets?: number;
  /** One block for each run of packets. */
  decode(runs: Uint8Array[][]): Block[] | Promise<Block[]>;
  /** Takes back the blocks of one call, once they have been used. */
  release?(blocks: Block[]): void;
  close(): void;
}

/** The three packets that start a Vorbis stream. */
export type VorbisHeaders = [identification: Uint8Array, comment: Uint8Array, setup: Uint8Array];

export interface Mp3Format {
  rate: number;
  mono: boolean;
  frameSamples: number;
}

/** The lossy codecs, which the command takes from libraries and a page from the browser. One that is missing throws `NotBuiltIn`. */
export interface Codecs {
  /** It gives all the samples of each frame, the delay included. */
  openMp3(format: Mp3Format): Promise<PacketDecoder>;
  /** For one stream, at 48 kHz, with no gain and nothing skipped. */
  openOpusStream(channelCount: 1 | 2): Promise<PacketDecoder>;
  openVorbis(headers: VorbisHeaders): Promise<PacketDecoder>;
  /** For any other codec, by its WebCodecs name. Gives `undefined` if it is missing. */
  openOther(config: AudioDecoderConfig): Promise<PacketDecoder | undefined>;
}

/** The audio cannot be followed any further. All the blocks that came before are sound. */
export class BreakOff extends MelstreamError {
  constructor(message: string) {
    super('invalid-input', message);
  }
}

/** What is known of a file that no built-in reader can decode. */
export interface Clues {
  /** Evidence that the file is cut short, which another decoder would pass over. */
  damage?: string;
  /** Hz. */
  rate?: number;
  /** Those that a Matroska file states, if it states a delay. */
  margins?: Margins;
  /** Whether it is a container in which no audio track was found. */
  hasNoSound?: boolean;
}

/** The file may well be valid, but no built-in reader can decode it. Thrown before the first block. */
export class NotBuiltIn extends Error {
  readonly clues: Clues;

  constructor(reason: string, clues: Clues = {}) {
    super(reason);
    this.clues = clues;
  }
}

export function rejectDamaged(evidence: string): never {
  throw new BreakOff(`The file is damaged or cut short: ${evidence}.`);
}

export function warnOfLoss({ warn }: FilePass, evidence: string): void {
  warn(`Samples may be missing: ${evidence}.`);
}
