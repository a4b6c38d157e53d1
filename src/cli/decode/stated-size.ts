// ffmpeg reads these formats to wherever they end, without a word. Their headers show whether that is too early.
import type { AudioFile } from './audio-file.js';

const HEADER_BYTES = 1024;
const CAF_CHUNK_HEADER_BYTES = 12;

/** A size that a writer to a pipe puts, because it cannot know the true one. */
const isStandIn = (size: number): boolean => size >= 0x7f00_0000;

function sphereSize(header: string): number {
  const field = (name: string): number => Number(new RegExp(`^${name} -\\w+ (\\d+)`, 'm').exec(header)?.[1] ?? 0);
  const isCompressed = /^sample_coding .*(shorten|wavpack|shortpack)/m.test(header);
  const headerBytes = Number(header.split('\n')[1]);
  return isCompressed ? 0 : headerBytes + field('sample_count') * field('channel_count') * field('sample_n_bytes');
}

function cafSize(file: AudioFile): number {
  let end = 8;
  while (end + CAF_CHUNK_HEADER_BYTES <= file.size) {
    const size = Number(file.read(end + 4, 8).readBigInt64BE());
    if (size < 0) return 0;
    end += CAF_CHUNK_HEADER_BYTES + size;
  }
  return end;
}

/** The least size that a file of AIFF, AU, AVI, CAF, SPHERE or Wave64 states for itself, or 0 if it leaves that open. */
export function statedSize(file: AudioFile): number | undefined {
  const header = Buffer.concat([file.read(0, HEADER_BYTES)], HEADER_BYTES);
  const known = (size: number): number => (isStandIn(size) ? 0 : size);
  switch (header.toString('latin1', 0, 4)) {
    case 'FORM':
      // Writers disagree on whether the size counts the 8 bytes that state it.
      return known(header.readUInt32BE(4));
    case 'RIFF':
      // The WAV reader weighs a WAV file's sizes itself.
      return file.hasText(8, 'AVI ') ? known(header.readUInt32LE(4)) : 0;
    case 'riff':
      return known(Number(header.readBigUInt64LE(16)));
    case '.snd':
      return known(header.readUInt32BE(4) + header.readUInt32BE(8));
    case 'caff':
      return cafSize(file);
    case 'NIST':
      return sphereSize(header.toString('latin1'));
    default:
      return undefined;
  }
}
