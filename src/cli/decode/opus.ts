import { OpusDecoder } from 'opus-decoder';
import { intact, NotBuiltIn, type PacketDecoder, rejectDamaged, toMono } from './reading.js';

const RATE = 48_000;
/** For each stream in a packet (RFC 7845, section 6). */
const MAX_PACKET_BYTES = 61_440;
/** Where the identification header keeps each field (RFC 7845, section 5.1). */
const OFFSET = { channels: 9, preSkip: 10, gain: 16, family: 18, streams: 19, coupledStreams: 20, mapping: 21 };
/** The family whose channels come from a mixing matrix, which the decoder lacks. */
const PROJECTED_AMBISONICS = 3;
const SILENT_CHANNEL = 255;

interface Layout {
  channels: number;
  streamCount: number;
  coupledStreamCount: number;
  channelMappingTable: number[];
}

/**
 * The decoder's public interface refuses packets over 256 kbit/s, and can start afresh only in a new WebAssembly
 * instance, which costs more than a short clip. These private parts mend both, and are why its version is pinned.
 */
interface Internals {
  _inputSize: number;
  _decoder: number;
  _common: {
    allocateTypedArray(length: number, type: Uint8ArrayConstructor): { ptr: number; buf: Uint8Array };
    wasm: {
      opus_frame_decoder_create(...settings: number[]): number;
      opus_frame_decoder_destroy(decoder: number): void;
    };
  };
}

interface Instance {
  key: string;
  decoder: OpusDecoder;
  restart(): void;
}

/** Left by the last stream, for the next one with the same channels. */
let idle: Instance | undefined;

function readLayout(head: Buffer): Layout {
  const channels = head[OFFSET.channels] ?? 0;
  const family = head[OFFSET.family];
  if (family === PROJECTED_AMBISONICS) throw new NotBuiltIn('Opus with projected ambisonics is not built in');
  if (family === 0 && (channels === 1 || channels === 2)) {
    return {
      channels,
      streamCount: 1,
      coupledStreamCount: channels - 1,
      channelMappingTable: [0, 1].slice(0, channels),
    };
  }
  const streamCount = head[OFFSET.streams] ?? 0;
  const coupledStreamCount = head[OFFSET.coupledStreams] ?? 0;
  const channelMappingTable = [...head.subarray(OFFSET.mapping, OFFSET.mapping + channels)];
  const decodedChannels = streamCount + coupledStreamCount;
  const isValid =
    channels > 0 &&
    streamCount > 0 &&
    coupledStreamCount <= streamCount &&
    decodedChannels <= SILENT_CHANNEL &&
    channelMappingTable.length === channels &&
    channelMappingTable.every((source) => source < decodedChannels || source === SILENT_CHANNEL);
  if (!isValid) rejectDamaged('its Opus header is malformed');
  return { channels, streamCount, coupledStreamCount, channelMappingTable };
}

async function createInstance(layout: Layout, key: string): Promise<Instance> {
  const { channels, streamCount, coupledStreamCount, channelMappingTable } = layout;
  const decoder = new OpusDecoder(layout);
  const internals = decoder as unknown as Internals;
  // The buffer is allocated once the module has loaded, which is after this line.
  internals._inputSize = MAX_PACKET_BYTES * streamCount;
  await decoder.ready;

  const { wasm } = internals._common;
  const mapping = internals._common.allocateTypedArray(channels, Uint8Array);
  mapping.buf.set(channelMappingTable);
  const [preSkip, forceStereo] = [0, 0];
  const settings = [RATE, channels, streamCount, coupledStreamCount, mapping.ptr, preSkip, forceStereo];
  const restart = (): void => {
    wasm.opus_frame_decoder_destroy(internals._decoder);
    internals._decoder = wasm.opus_frame_decoder_create(...settings);
  };
  return { key, decoder, restart };
}

async function takeInstance(layout: Layout): Promise<Instance> {
  const key = JSON.stringify(layout);
  const instance = idle;
  idle = undefined;
  if (instance?.key !== key) return createInstance(layout, key);
  instance.restart();
  return instance;
}

/** `header` is the stream's "OpusHead" packet. */
export async function openOpus(header: Buffer, channel: number | undefined): Promise<PacketDecoder> {
  const layout = readLayout(header);
  const instance = await takeInstance(layout);
  const gain = 10 ** (header.readInt16LE(OFFSET.gain) / 256 / 20);
  return {
    rate: RATE,
    delay: header.readUInt16LE(OFFSET.preSkip),
    decode(packets) {
      const limit = MAX_PACKET_BYTES * layout.streamCount;
      if (packets.some(({ length }) => length > limit)) rejectDamaged('an Opus packet is larger than any can be');
      const { channelData } = intact(instance.decoder.decodeFrames(packets));
      return toMono(gain === 1 ? channelData : channelData.map((samples) => samples.map((x) => x * gain)), channel);
    },
    close() {
      idle = instance;
    },
  };
}
