// From a file's bytes to its sound. The command and `analyzeFile` both start here.
import { refuseInput } from '../config/check.js';
import { MelstreamError } from '../errors.js';
import { type Blocks, cutBlock, lengthOf } from './block.js';
import type { ByteSource } from './bytes.js';
import { ChannelPicker, type SoundBlock } from './channel-picker.js';
import { BreakOff, type FilePass, NotBuiltIn, rejectDamaged } from './file-pass.js';
import { kindOf, SIGNATURE_BYTES, UNKNOWN_KIND } from './signature.js';
import type { ChannelChoice } from './speakers.js';
import { skipTags } from './tags.js';
import { decodeWav } from './wav.js';

export type { SoundBlock };

/** A longer block is handed out in parts, which stay in the cache and leave a page time to draw. */
const MAX_BLOCK_SAMPLES = 2 ** 15;

/** What differs between the command and a page. */
export interface Host extends Pick<FilePass, 'codecs'> {
  fallBack(pass: FilePass, reason: NotBuiltIn): Blocks;
  /** The options as the user would write them, for messages. */
  spelling: { channel: string; partial: string };
  expect?: FilePass['expect'];
}

export interface DecodeOptions {
  /** One channel. Default: all. */
  channel?: ChannelChoice;
  /** Takes what comes before the break in a file that breaks off, with a warning. Default false. */
  partial?: boolean;
}

/** What is known of a file once all its blocks have been taken. */
export class Findings {
  readonly warnings = new Set<string>();
  /** Whether the file broke off, and only its start was taken. */
  isPartial = false;
}

function rejectDownload(cause: unknown): never {
  const message =
    "melstream's reader for this format did not load. Check the network, and serve all your bundler's scripts.";
  throw new MelstreamError('download-failed', message, { cause });
}

/** The format is told by the content. A reader is loaded only when a file needs it. */
async function openBuiltIn(pass: FilePass): Promise<Blocks> {
  const { file } = pass;
  if (file.size === 0) refuseInput('The file is empty. Fetch it again, or leave it out.');
  const start = await skipTags(file, 0);
  if (start > file.size) rejectDamaged('it ends within its tags');
  const head = await file.read(start, SIGNATURE_BYTES);
  switch (kindOf(head)) {
    case 'wav':
      return decodeWav(pass, start);
    case 'flac':
      return (await import('./flac.js').catch(rejectDownload)).decodeFlac(pass, start);
    case 'ogg':
      return (await import('./ogg.js').catch(rejectDownload)).decodeOgg(pass, start);
    case 'webm':
      return (await import('./demuxed.js').catch(rejectDownload)).decodeWebm(pass);
    case 'mp4':
      return (await import('./demuxed.js').catch(rejectDownload)).decodeMp4(pass);
    case 'adts':
      return (await import('./adts.js').catch(rejectDownload)).decodeAdts(pass, start);
    case 'other':
      throw new NotBuiltIn(UNKNOWN_KIND);
    default:
      // MP3 may start with junk, but is looked for only where something else points to it.
      if (start === 0 && head[0] !== 0xff && !file.claimsMp3) throw new NotBuiltIn(UNKNOWN_KIND);
      return (await import('./mp3.js').catch(rejectDownload)).decodeMp3(pass, start);
  }
}

/** Hands a file's sound to `take`, block by block, all at one rate. There is at least one block. */
export async function decodeSound(
  file: ByteSource,
  host: Host,
  { channel, partial }: DecodeOptions,
  take: (block: SoundBlock) => unknown,
): Promise<Findings> {
  const findings = new Findings();
  const pass: FilePass = {
    file,
    codecs: host.codecs,
    fallBack: (reason) => host.fallBack(pass, reason),
    warn: (message) => findings.warnings.add(message),
    expect: (length) => host.expect?.(length),
  };
  const picker = new ChannelPicker(channel, host.spelling.channel);
  let rate: number | undefined;
  let length = 0;
  const drain = async (blocks: Blocks): Promise<void> => {
    for await (const block of blocks) {
      if (lengthOf(block) === 0) continue;
      rate ??= block.rate;
      if (block.rate !== rate) {
        throw new BreakOff(`Its sample rate changes part-way, from ${rate} to ${block.rate} Hz.`);
      }
      length += lengthOf(block);
      for (let at = 0; at < lengthOf(block); at += MAX_BLOCK_SAMPLES) {
        await take(picker.pick(cutBlock(block, at, at + MAX_BLOCK_SAMPLES)));
      }
    }
  };

  try {
    try {
      await drain(await openBuiltIn(pass));
    } catch (error) {
      if (!(error instanceof NotBuiltIn)) throw error;
      if (length > 0) throw new BreakOff(`${error.message}.`);
      await drain(pass.fallBack(error));
    }
  } catch (error) {
    if (!(error instanceof BreakOff)) throw error;
    if (rate === undefined) refuseInput(`${error.message} Fetch it again, or leave it out.`);
    const taken = `first ${(length / rate).toFixed(2)} s`;
    if (!partial) refuseInput(`${error.message} Fetch it again, or add ${host.spelling.partial} to take its ${taken}.`);
    findings.warnings.add(`${error.message} Its ${taken} were taken.`);
    findings.isPartial = true;
  }
  if (length === 0) refuseInput('The file holds no samples. Leave it out.');
  return findings;
}
