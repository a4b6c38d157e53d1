import { refuseInput } from '../../config/check.js';
import { AudioFile } from './audio-file.js';
import {
  type Block,
  type Blocks,
  BreakOff,
  type FilePass,
  joinSamples,
  NotBuiltIn,
  rejectDamaged,
} from './file-pass.js';
import { kindOf, UNKNOWN_KIND } from './signature.js';
import { skipTags } from './tags.js';
import { decodeWav } from './wav.js';

export interface DecodeOptions {
  /** One channel, counted from 0. Default: the mean of all. */
  channel?: number;
  /** Takes what comes before the break in a file that breaks off, with a warning. Default false. */
  partial?: boolean;
}

/** What is known of a file once all its blocks have been taken. */
export class Findings {
  readonly warnings = new Set<string>();
  /** Whether the file broke off, and only its start was taken. */
  isPartial = false;
}

/** The format is told by the content. A decoder is loaded only when a file needs it. */
async function openBuiltIn(pass: FilePass): Promise<Blocks> {
  const { file } = pass;
  if (file.size === 0) refuseInput('The file is empty. Fetch it again, or leave it out.');
  const start = skipTags(file, 0);
  if (start > file.size) rejectDamaged('it ends within its tags');
  switch (kindOf(file, start)) {
    case 'wav':
      return decodeWav(pass, start);
    case 'flac':
      return (await import('./flac.js')).decodeFlac(pass, start);
    case 'ogg':
      return (await import('./ogg.js')).decodeOgg(pass, start);
    case 'webm':
      return (await import('./demuxed.js')).decodeWebm(pass);
    case 'mp4':
      return (await import('./demuxed.js')).decodeMp4(pass);
    case 'other':
      throw new NotBuiltIn(UNKNOWN_KIND);
    default:
      // MP3 may start with junk, but is looked for only where something else points to it.
      if (start === 0 && !file.hasText(0, '\xff') && !/\.mp3$/i.test(file.path)) throw new NotBuiltIn(UNKNOWN_KIND);
      return (await import('./mp3.js')).decodeMp3(pass, start);
  }
}

/** Hands a file's mono samples to `take`, block by block, all at one rate. There is at least one block. */
export async function decodeBlocks(
  file: AudioFile,
  { channel, partial }: DecodeOptions,
  take: (block: Block) => void,
): Promise<Findings> {
  const findings = new Findings();
  const pass: FilePass = { file, channel, warn: (message) => findings.warnings.add(message) };
  let rate: number | undefined;
  let length = 0;
  const drain = async (blocks: Blocks): Promise<void> => {
    for await (const block of blocks) {
      if (block.samples.length === 0) continue;
      rate ??= block.rate;
      if (block.rate !== rate)
        throw new BreakOff(`Its sample rate changes part-way, from ${rate} to ${block.rate} Hz.`);
      length += block.samples.length;
      take(block);
    }
  };

  try {
    try {
      await drain(await openBuiltIn(pass));
    } catch (error) {
      if (!(error instanceof NotBuiltIn)) throw error;
      if (length > 0) throw new BreakOff(`${error.message}.`);
      await drain((await import('./ffmpeg.js')).decodeWithFfmpeg(pass, error));
    }
  } catch (error) {
    if (!(error instanceof BreakOff)) throw error;
    if (rate === undefined) refuseInput(`${error.message} Fetch it again, or leave it out.`);
    const taken = `first ${(length / rate).toFixed(2)} s`;
    if (!partial) refuseInput(`${error.message} Fetch it again, or add --partial to take its ${taken}.`);
    findings.warnings.add(`${error.message} Its ${taken} were taken.`);
    findings.isPartial = true;
  }
  if (length === 0) refuseInput('The file holds no samples. Leave it out.');
  return findings;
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
    const blocks: Block[] = [];
    const { warnings } = await decodeBlocks(file, options, ({ samples, rate }) => {
      blocks.push({ samples: samples.slice(), rate });
    });
    const samples = joinSamples(blocks.map((block) => block.samples));
    return { samples, rate: blocks[0]!.rate, warnings: [...warnings] };
  } finally {
    file.close();
  }
}
