import { OggVorbisDecoder } from '@wasm-audio-decoders/ogg-vorbis';
import { BreakOff, channelOrMean, intact, type PacketDecoder, rejectDamaged } from './file-pass.js';

const IDENTIFICATION_BYTES = 30;
const RATE_OFFSET = 12;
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

/** Takes the first and the third of a stream's three headers. */
export async function openVorbis(
  identification: Buffer,
  setup: Buffer,
  channel: number | undefined,
): Promise<PacketDecoder> {
  const isValid = identification.length >= IDENTIFICATION_BYTES && setup.toString('latin1', 0, 7) === '\x05vorbis';
  if (!isValid) rejectDamaged('its Vorbis headers are malformed');
  const key = identification.toString('latin1') + setup.toString('latin1');
  const used = idle.get(key);
  idle.delete(key);
  const decoder = used ?? new OggVorbisDecoder();
  await decoder.ready;
  if (!used) await decodePage(decoder, asPage([], setup, identification));

  let hasStarted = false;
  let hasFailed = false;
  return {
    rate: identification.readUInt32LE(RATE_OFFSET),
    delay: 0,
    async decode(packets) {
      hasFailed = true;
      // A packet's samples depend on it and the one before, and on nothing else. So the first packet of a stream gives
      // none, and leaves no trace of the stream that this decoder had before.
      if (!hasStarted) await decodePage(decoder, asPage(packets.slice(0, 1), setup));
      const channels = await decodePage(decoder, asPage(packets.slice(hasStarted ? 0 : 1), setup));
      hasStarted = true;
      hasFailed = false;
      return channels.length > 0 ? channelOrMean(channels, channel) : new Float32Array(0);
    },
    close() {
      if (hasFailed) return;
      if (idle.size >= MAX_IDLE_DECODERS) idle.delete(idle.keys().next().value!);
      idle.set(key, decoder);
    },
  };
}
