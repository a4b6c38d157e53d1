// ffmpeg and browsers read these formats to wherever they end, without a word. Their headers show whether that is too early.
import { type ByteSource, charactersOf, joinBytes, viewOf } from './bytes.js';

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

async function cafSize(file: ByteSource): Promise<number> {
  let end = 8;
  while (end + CAF_CHUNK_HEADER_BYTES <= file.size) {
    const size = Number(viewOf(await file.read(end + 4, 8)).getBigInt64(0));
    if (size < 0) return 0;
    end += CAF_CHUNK_HEADER_BYTES + size;
  }
  return end;
}

/** The least size that a file of AIFF, AU, AVI, CAF, SPHERE or Wave64 states for itself, or 0 if it leaves that open. */
export async function statedSize(file: ByteSource): Promise<number | undefined> {
  const header = joinBytes([await file.read(0, HEADER_BYTES)], HEADER_BYTES);
  const view = viewOf(header);
  const known = (size: number): number => (isStandIn(size) ? 0 : size);
  switch (charactersOf(header, 0, 4)) {
    case 'FORM':
      // Writers disagree on whether the size counts the 8 bytes that state it.
      return known(view.getUint32(4));
    case 'RIFF':
      // The WAV reader weighs a WAV file's sizes itself.
      return charactersOf(header, 8, 12) === 'AVI ' ? known(view.getUint32(4, true)) : 0;
    case 'riff':
      return known(Number(view.getBigUint64(16, true)));
    case '.snd':
      return known(view.getUint32(4) + view.getUint32(8));
    case 'caff':
      return cafSize(file);
    case 'NIST':
      return sphereSize(charactersOf(header));
    default:
      return undefined;
  }
}
