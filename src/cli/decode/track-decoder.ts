import { type PacketDecoder, rejectDamaged } from './file-pass.js';
import { ENCODINGS, type Encoding, PcmReader } from './pcm.js';

/** WebM and MP4 keep Vorbis's three headers in one field: a count, the sizes of the first two, then all three. */
function splitVorbisHeaders(description: Buffer): [identification: Buffer, setup: Buffer] {
  let at = 1;
  const readSize = (): number => {
    let size = 0;
    while (description[at] === 255) size += description[at++]!;
    return size + (description[at++] ?? 0);
  };
  const identificationBytes = readSize();
  const commentBytes = readSize();
  const headers = description.subarray(at);
  return [headers.subarray(0, identificationBytes), headers.subarray(identificationBytes + commentBytes)];
}

/** The demuxer's names for PCM are 'pcm-s16', 'pcm-f32be', 'alaw' and so on. */
function openPcm(config: AudioDecoderConfig, channel: number | undefined): PacketDecoder | undefined {
  const encoding = config.codec.replace(/^pcm-|be$/g, '') as Encoding;
  if (!Object.hasOwn(ENCODINGS, encoding)) return undefined;
  const channels = config.numberOfChannels;
  if (!(channels >= 1 && channels < 2 ** 16)) rejectDamaged('its header describes no samples');
  const pcm = new PcmReader({ encoding, littleEndian: !config.codec.endsWith('be'), channels }, channel);
  return {
    rate: config.sampleRate,
    delay: 0,
    decode(packets) {
      if (packets.some(({ length }) => length % pcm.frameBytes !== 0)) rejectDamaged('a packet ends inside a sample');
      return pcm.read(Buffer.concat(packets));
    },
    close: () => pcm.close(),
  };
}

/** The decoder for a track of a WebM or MP4 file, if its codec is built in. */
export async function openTrackDecoder(
  config: AudioDecoderConfig,
  channel: number | undefined,
): Promise<PacketDecoder | undefined> {
  const description = Buffer.from((config.description as Uint8Array | undefined) ?? []);
  switch (config.codec) {
    case 'opus':
      return (await import('./opus.js')).openOpus(description, channel);
    case 'vorbis':
      return (await import('./vorbis.js')).openVorbis(...splitVorbisHeaders(description), channel);
    case 'flac':
      return (await import('./flac-frame.js')).openFlac(description, channel);
    default:
      return openPcm(config, channel);
  }
}
