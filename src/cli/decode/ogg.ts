import { OggVorbisDecoder } from '@wasm-audio-decoders/ogg-vorbis';
import type { OggPage, OpusHeader } from 'codec-parser';
import { OpusDecoder } from 'opus-decoder';
import { refuseInput } from '../../config/check.js';
import { type AudioBlock, type AudioFile, rejectDamaged } from './audio-file.js';
import { intact, parseUnits } from './units.js';

const CHECKSUM_AT = 22;
const CRC_POLYNOMIAL = 0x04c11db7;
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? CRC_POLYNOMIAL : 0);
  return crc;
});

function checksumHolds(page: Uint8Array): boolean {
  const bytes = Buffer.from(page);
  const stored = bytes.readInt32LE(CHECKSUM_AT);
  bytes.writeInt32LE(0, CHECKSUM_AT);
  let crc = 0;
  for (let at = 0; at < bytes.length; at++) crc = (crc << 8) ^ CRC_TABLE[(crc >>> 24) ^ bytes[at]!]!;
  return crc === stored;
}

/** The pages of one whole stream. Neither the parser nor the decoders notice a damaged or missing one. */
function* checkedPages(file: AudioFile): Generator<OggPage> {
  let count = 0;
  let ended = false;
  for (const batch of parseUnits<OggPage>('audio/ogg', file.chunks(0, file.size))) {
    for (const page of batch) {
      if (!checksumHolds(page.rawData)) rejectDamaged(`Ogg page ${count} fails its checksum`);
      if (page.isFirstPage && count > 0) refuseInput('This Ogg file holds several streams. Split it, or re-encode it.');
      if (page.pageSequenceNumber !== count) rejectDamaged(`Ogg page ${count} is missing`);
      count++;
      ended = page.isLastPage;
      yield page;
    }
  }
  if (!ended) rejectDamaged('its last Ogg page is missing');
}

async function* decodeVorbis(pages: Iterable<OggPage>): AsyncGenerator<AudioBlock> {
  const decoder = new OggVorbisDecoder();
  await decoder.ready;
  try {
    for (const page of pages) yield intact(await decoder.decodeOggPages([page]));
  } finally {
    decoder.free();
  }
}

const isOpusTags = (packet: Uint8Array): boolean => String.fromCharCode(...packet.subarray(0, 8)) === 'OpusTags';

/** RFC 7845: the first `preSkip` samples and those past the last page's position are padding. */
async function* decodeOpus(pages: Iterable<OggPage>): AsyncGenerator<AudioBlock> {
  let decoder: OpusDecoder | undefined;
  let position = 0;
  try {
    for (const { codecFrames, isLastPage, absoluteGranulePosition } of pages) {
      // The parser takes tags that fill more than a page, as cover art does, for audio.
      const frames = codecFrames.filter(({ data }) => !isOpusTags(data));
      if (frames.length === 0) continue;
      const { channels, streamCount, coupledStreamCount, channelMappingTable, preSkip, outputGain } = frames[0]!
        .header as OpusHeader;
      decoder ??= new OpusDecoder({ channels, streamCount, coupledStreamCount, channelMappingTable });
      await decoder.ready;
      const { channelData, sampleRate, samplesDecoded } = intact(decoder.decodeFrames(frames.map(({ data }) => data)));
      const from = Math.max(0, preSkip - position);
      const to = isLastPage ? Math.max(0, Number(absoluteGranulePosition) - position) : samplesDecoded;
      position += samplesDecoded;
      const gain = 10 ** (outputGain / 256 / 20);
      const kept = channelData.map((samples) => samples.subarray(from, to));
      yield { channelData: gain === 1 ? kept : kept.map((samples) => samples.map((x) => x * gain)), sampleRate };
    }
  } finally {
    decoder?.free();
  }
}

export function decodeOgg(file: AudioFile): AsyncGenerator<AudioBlock> {
  const firstPage = file.read(0, 64);
  if (firstPage.includes('\x01vorbis')) return decodeVorbis(checkedPages(file));
  if (firstPage.includes('OpusHead')) return decodeOpus(checkedPages(file));
  refuseInput('This Ogg file does not start with Vorbis or Opus audio. Convert it to WAV or FLAC.');
}
