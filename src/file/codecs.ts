// The browser's side of src/decode: its own decoders, for the lossy codecs.
import { type Block, EMPTY_BLOCK, joinBlocks } from '../decode/block.js';
import { joinBytes } from '../decode/bytes.js';
import { type Codecs, NotBuiltIn, type PacketDecoder, rejectDamaged, type VorbisHeaders } from '../decode/file-pass.js';
import { OPUS_RATE } from '../decode/opus.js';
import { flacSpeakers, standardOrder, vorbisSpeakers } from '../decode/speakers.js';
import { readVorbisFormat } from '../decode/vorbis.js';
import { inBatches } from './batches.js';
import { hangsOnVorbis, keepsVorbisOrder } from './browser-faults.js';
import { openMp3 } from './mp3-decoder.js';
import { decodePackets, isSupported } from './web-codecs.js';

/** The three headers in one field, as WebM has them: a count, the sizes of the first two, then all three. */
function joinVorbisHeaders(headers: VorbisHeaders): Uint8Array {
  const sizeOf = ({ length }: Uint8Array): Uint8Array => {
    const size = new Uint8Array(Math.floor(length / 255) + 1).fill(255);
    size[size.length - 1] = length % 255;
    return size;
  };
  return joinBytes([Uint8Array.of(2), sizeOf(headers[0]), sizeOf(headers[1]), ...headers]);
}

/** A channel's number is by the file's own order, as in the command. */
function inVorbisOrder(block: Block): Block {
  const speakers = vorbisSpeakers(block.channels.length);
  if (!speakers || speakers.length <= 2) return block;
  if (keepsVorbisOrder()) return { ...block, speakers };
  const order = standardOrder(speakers);
  return {
    channels: speakers.map((_, channel) => block.channels[order.indexOf(channel)]!),
    rate: block.rate,
    speakers,
  };
}

/** Browsers do not name the loudspeakers. Six are 5.1; other counts have several layouts in use. */
function withSurroundNamed(block: Block): Block {
  return block.channels.length === 6 ? { ...block, speakers: flacSpeakers(6) } : block;
}

export function browserCodecs(lifetime: AbortSignal): Codecs {
  async function open(config: AudioDecoderConfig, arrange = withSurroundNamed): Promise<PacketDecoder | undefined> {
    if (!(await isSupported(config))) return undefined;
    return inBatches(async (packets) => {
      const blocks = await decodePackets(config, packets, lifetime);
      // A Vorbis packet's samples need the packet before it.
      if (config.codec === 'vorbis' && blocks.length < packets.length) blocks.unshift(EMPTY_BLOCK);
      if (blocks.length !== packets.length) {
        rejectDamaged(`the browser's decoder gave ${blocks.length} blocks for ${packets.length} packets`);
      }
      return (first, count) => arrange(joinBlocks(blocks.slice(first, first + count)));
    });
  }

  function refuse(codec: string, rate: number): never {
    throw new NotBuiltIn(`This browser cannot decode ${codec} piece by piece`, { rate });
  }

  return {
    openMp3: (format) => openMp3(format, lifetime),
    async openOpusStream(numberOfChannels) {
      return (await open({ codec: 'opus', sampleRate: OPUS_RATE, numberOfChannels })) ?? refuse('Opus', OPUS_RATE);
    },
    async openVorbis(headers) {
      const { rate, channelCount } = readVorbisFormat(headers);
      if (hangsOnVorbis()) refuse('Vorbis', rate);
      const description = joinVorbisHeaders(headers);
      const config = { codec: 'vorbis', sampleRate: rate, numberOfChannels: channelCount, description };
      return (await open(config, inVorbisOrder)) ?? refuse('Vorbis', rate);
    },
    openOther: open,
  };
}
