import { OggVorbisDecoder } from '@wasm-audio-decoders/ogg-vorbis';
import { charactersOf } from '../../decode/bytes.js';
import { BreakOff, type PacketDecoder, rejectDamaged, type VorbisHeaders } from '../../decode/file-pass.js';
import { vorbisSpeakers } from '../../decode/speakers.js';
import { readVorbisFormat } from '../../decode/vorbis.js';
import { intact } from './intact.js';

/** Clips of a data set share a few sets of codebooks, which take longer to unpack than a short clip takes to decode. */
const MAX_IDLE_DECODERS = 4;

type Page = Parameters<OggVorbisDecoder['decodeOggPages']>[0][number];

/** By the headers that they were set up with. */
const idle = new Map<string, OggVorbisDecoder>();

/** The decoder takes packets only as parsed Ogg pages. These are the fields that it reads. */
function asPage(packets: Uint8Array[], vorbisSetup: Uint8Array, data: Uint8Array = new Uint8Array(0)): Page {
  const codecFrames = packets.map((packet) => ({ data: packet, header: { vorbisSetup } }));
  return { data, codecFrames } as unknown as Page;
}

async function decodePage(decoder: OggVorbisDecoder, page: Page): Promise<Float32Array[]> {
  try {
    return intact(await decoder.decodeOggPages([page])).channelData;
  } catch (error) {
    if (error instanceof BreakOff) throw error;
    rejectDamaged('the Vorbis decoder cannot make sense of it');
  }
}

export async function openVorbis(headers: VorbisHeaders): Promise<PacketDecoder> {
  const { rate, channelCount } = readVorbisFormat(headers);
  const speakers = vorbisSpeakers(channelCount);
  const [identification, , setup] = headers;
  const key = charactersOf(identification) + charactersOf(setup);
  const used = idle.get(key);
  idle.delete(key);
  const decoder = used ?? new OggVorbisDecoder();
  await decoder.ready;
  if (!used) await decodePage(decoder, asPage([], setup, identification));

  let hasStarted = false;
  let hasFailed = false;
  return {
    async decode([packets = []]) {
      if (packets.length === 0) return [{ channels: [], rate, speakers }];
      hasFailed = true;
      // A packet's samples depend on it and the one before, and on nothing else. So the first packet of a stream gives
      // none, and leaves no trace of the stream that this decoder had before.
      if (!hasStarted) await decodePage(decoder, asPage(packets.slice(0, 1), setup));
      const channels = await decodePage(decoder, asPage(packets.slice(hasStarted ? 0 : 1), setup));
      hasStarted = true;
      hasFailed = false;
      return [{ channels, rate, speakers }];
    },
    close() {
      if (hasFailed) return;
      if (idle.size >= MAX_IDLE_DECODERS) idle.delete(idle.keys().next().value!);
      idle.set(key, decoder);
    },
  };
}
