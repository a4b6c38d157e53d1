// Of the WebAssembly builds of libopus, opus-decoder also splits streams, but overflows its stack on a lost frame.
import { createDecoder, isOpusError, type OpusDecoderHandle } from 'libopus-wasm';
import { channelOrMean, joinSamples, NotBuiltIn, type PacketDecoder, rejectDamaged } from './file-pass.js';
import { splitStreams } from './opus-streams.js';

const RATE = 48_000;
/** 120 ms. */
const MAX_PACKET_SAMPLES = 5760;
/** Where the identification header keeps each field (RFC 7845, section 5.1). */
const OFFSET = { channels: 9, preSkip: 10, gain: 16, family: 18, streams: 19, stereoStreams: 20, mapping: 21 };
/** The family whose channels come from a mixing matrix. */
const PROJECTED_AMBISONICS = 3;
const SILENT_CHANNEL = 255;

interface OpusLayout {
  streams: number;
  /** How many of the streams, counted from the first, have two channels. */
  stereoStreams: number;
  /** For each channel of the recording, its place among all the streams' channels. */
  mapping: number[];
}

function readLayout(header: Buffer): OpusLayout {
  const channels = header[OFFSET.channels] ?? 0;
  const family = header[OFFSET.family];
  if (family === PROJECTED_AMBISONICS) throw new NotBuiltIn('Opus with projected ambisonics is not built in');
  if (family === 0 && channels === 1) return { streams: 1, stereoStreams: 0, mapping: [0] };
  if (family === 0 && channels === 2) return { streams: 1, stereoStreams: 1, mapping: [0, 1] };

  const streams = header[OFFSET.streams] ?? 0;
  const stereoStreams = header[OFFSET.stereoStreams] ?? 0;
  const mapping = [...header.subarray(OFFSET.mapping, OFFSET.mapping + channels)];
  const isValid =
    channels > 0 &&
    streams > 0 &&
    stereoStreams <= streams &&
    mapping.length === channels &&
    mapping.every((source) => source < streams + stereoStreams || source === SILENT_CHANNEL);
  if (!isValid) rejectDamaged('its Opus header is malformed');
  return { streams, stereoStreams, mapping };
}

function pickChannel(interleaved: Float32Array, channel: number, channels: number): Float32Array {
  if (channels === 1) return interleaved;
  const samples = new Float32Array(interleaved.length / channels);
  for (let at = 0; at < samples.length; at++) samples[at] = interleaved[channels * at + channel]!;
  return samples;
}

/** The channels of one stream. */
function decodeStream(decoder: OpusDecoderHandle, packets: Uint8Array[]): Float32Array[] {
  try {
    const interleaved = joinSamples(decoder.decodeFloatFrames(packets));
    return Array.from({ length: decoder.channels }, (_, channel) =>
      pickChannel(interleaved, channel, decoder.channels),
    );
  } catch (error) {
    if (isOpusError(error)) rejectDamaged('an Opus packet is malformed');
    throw error;
  }
}

/** `header` is the stream's "OpusHead" packet. */
export async function openOpus(header: Buffer, channel: number | undefined): Promise<PacketDecoder> {
  const { streams, stereoStreams, mapping } = readLayout(header);
  const decoders = await Promise.all(
    Array.from({ length: streams }, (_, stream) =>
      createDecoder({ sampleRate: RATE, channels: stream < stereoStreams ? 2 : 1, maxFrameSize: MAX_PACKET_SAMPLES }),
    ),
  );
  const gainDecibels = header.readInt16LE(OFFSET.gain) / 256;
  const gain = 10 ** (gainDecibels / 20);

  return {
    rate: RATE,
    delay: header.readUInt16LE(OFFSET.preSkip),
    decode(packets) {
      const split = packets.map((packet) => splitStreams(packet, streams));
      const packetsOf = (stream: number): Uint8Array[] => split.map((parts) => parts[stream]!);
      const sources = decoders.flatMap((decoder, stream) => decodeStream(decoder, packetsOf(stream)));
      const { length } = sources[0]!;
      if (sources.some((samples) => samples.length !== length)) rejectDamaged('its Opus streams differ in length');

      const channels = mapping.map((source) => sources[source] ?? new Float32Array(length));
      return channelOrMean(
        gain === 1 ? channels : channels.map((samples) => samples.map((sample) => sample * gain)),
        channel,
      );
    },
    close() {
      for (const decoder of decoders) decoder.free();
    },
  };
}
