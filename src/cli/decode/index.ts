// The command's side of src/decode: files on a disk, WebAssembly codecs, and ffmpeg for all else.
import { joinSamples } from '../../decode/block.js';
import type { Codecs } from '../../decode/file-pass.js';
import { type DecodeOptions, decodeSound, type Findings, type Host, type SoundBlock } from '../../decode/sound.js';
import { AudioFile } from './audio-file.js';

export type { DecodeOptions };

/** A codec is loaded only when a file needs it. */
const codecs: Codecs = {
  openMp3: async (format) => (await import('./mpg123.js')).openMp3(format),
  openOpusStream: async (channelCount) => (await import('./libopus.js')).openOpusStream(channelCount),
  openVorbis: async (headers) => (await import('./libvorbis.js')).openVorbis(headers),
  openOther: async () => undefined,
};

/** Hands a file's sound to `take`, block by block, all at one rate. There is at least one block. */
export function decodeBlocks(
  file: AudioFile,
  options: DecodeOptions,
  take: (block: SoundBlock) => void,
): Promise<Findings> {
  const host: Host = {
    codecs,
    async *fallBack(pass, reason) {
      yield* (await import('./ffmpeg.js')).decodeWithFfmpeg(file, pass, reason);
    },
    spelling: { channel: '--channel', partial: '--partial' },
  };
  return decodeSound(file, host, options, take);
}

export interface DecodedFile {
  /** Mono, in ±1. */
  samples: Float32Array;
  /** Hz. */
  rate: number;
  /** Doubts about the file, to be shown to the user. */
  warnings: string[];
}

/** A whole recording at its own rate. */
export async function decodeFile(path: string, options: DecodeOptions = {}): Promise<DecodedFile> {
  const file = new AudioFile(path);
  try {
    const blocks: Pick<SoundBlock, 'samples' | 'rate'>[] = [];
    const { warnings } = await decodeBlocks(file, options, ({ samples, rate }) => {
      blocks.push({ samples: samples.slice(), rate });
    });
    const samples = joinSamples(blocks.map((block) => block.samples));
    return { samples, rate: blocks[0]!.rate, warnings: [...warnings] };
  } finally {
    file.close();
  }
}
