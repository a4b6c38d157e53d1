import { joinBytes } from './bytes.js';
import { type Codecs, type PacketDecoder, rejectDamaged, type VorbisHeaders } from './file-pass.js';
import { openFlac } from './flac-frame.js';
import { openOpus } from './opus.js';
import { ENCODINGS, type Encoding, PcmReader } from './pcm.js';
import { plainSpeakers } from './speakers.js';

/** WebM and MP4 keep Vorbis's three headers in one field: a count, the sizes of the first two, then all three. */
function splitVorbisHeaders(description: Uint8Array): VorbisHeaders {
  let at = 1;
  const readSize = (): number => {
    let size = 0;
    while (description[at] === 255) size += description[at++]!;
    return size + (description[at++] ?? 0);
  };
  const commentStart = readSize();
  const setupStart = commentStart + readSize();
  const headers = description.subarray(at);
  return [headers.subarray(0, commentStart), headers.subarray(commentStart, setupStart), headers.subarray(setupStart)];
}

/** The demuxer's names for PCM are 'pcm-s16', 'pcm-f32be', 'alaw' and so on. */
function openPcm({
  codec,
  numberOfChannels: channels,
  sampleRate: rate,
}: AudioDecoderConfig): PacketDecoder | undefined {
  const encoding = codec.replace(/^pcm-|be$/g, '') as Encoding;
  if (!Object.hasOwn(ENCODINGS, encoding)) return undefined;
  if (!(channels >= 1 && channels < 2 ** 16)) rejectDamaged('its header describes no samples');
  const pcm = new PcmReader({ encoding, littleEndian: !codec.endsWith('be'), channels });
  return {
    decode([packets = []]) {
      if (packets.some(({ length }) => length % pcm.frameBytes !== 0)) rejectDamaged('a packet ends inside a sample');
      return [{ channels: pcm.read(joinBytes(packets)), rate, speakers: plainSpeakers(channels) }];
    },
    close: () => pcm.close(),
  };
}

/** The decoder for a track of a WebM or MP4 file, if there is one for its codec. */
export async function openTrackDecoder(config: AudioDecoderConfig, codecs: Codecs): Promise<PacketDecoder | undefined> {
  const description = new Uint8Array((config.description as Uint8Array | undefined) ?? []);
  switch (config.codec) {
    case 'opus':
      return openOpus(description, codecs);
    case 'vorbis':
      return codecs.openVorbis(splitVorbisHeaders(description));
    case 'flac':
      return openFlac(description);
    default:
      return openPcm(config) ?? codecs.openOther(config);
  }
}
