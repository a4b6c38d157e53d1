import { type Block, lengthOf } from './block.js';
import { viewOf } from './bytes.js';
import { type Codecs, NotBuiltIn, type PacketDecoder, rejectDamaged } from './file-pass.js';
import { splitStreams } from './opus-streams.js';
import { plainSpeakers, vorbisSpeakers } from './speakers.js';

export const OPUS_RATE = 48_000;
/** Where the identification header keeps each field (RFC 7845, section 5.1). */
const OFFSET = { channels: 9, preSkip: 10, gain: 16, family: 18, streams: 19, stereoStreams: 20, mapping: 21 };
/** The family whose channels are in the order of Vorbis. */
const SURROUND = 1;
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

function readLayout(header: Uint8Array): OpusLayout {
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

/** `header` is the stream's "OpusHead" packet. The host decodes each stream, and the channels are put together here. */
export async function openOpus(header: Uint8Array, codecs: Codecs): Promise<PacketDecoder> {
  const { streams, stereoStreams, mapping } = readLayout(header);
  const decoders = await Promise.all(
    Array.from({ length: streams }, (_, stream) => codecs.openOpusStream(stream < stereoStreams ? 2 : 1)),
  );
  const gainDecibels = viewOf(header).getInt16(OFFSET.gain, true) / 256;
  const gain = 10 ** (gainDecibels / 20);
  const speakers = header[OFFSET.family] === SURROUND ? vorbisSpeakers(mapping.length) : plainSpeakers(mapping.length);

  /** Takes one block of each stream. */
  const combine = (blocks: Block[]): Block => {
    const length = lengthOf(blocks[0]!);
    if (blocks.some((block) => lengthOf(block) !== length)) rejectDamaged('its Opus streams differ in length');
    const sources = blocks.flatMap((block, stream) => block.channels.slice(0, stream < stereoStreams ? 2 : 1));
    const channels = mapping.map((source) => sources[source] ?? new Float32Array(length));
    const amplified = gain === 1 ? channels : channels.map((samples) => samples.map((sample) => sample * gain));
    return { channels: amplified, rate: OPUS_RATE, speakers };
  };

  return {
    delay: viewOf(header).getUint16(OFFSET.preSkip, true),
    batchPackets: decoders[0]!.batchPackets,
    async decode(runs) {
      const split = runs.map((packets) => packets.map((packet) => splitStreams(packet, streams)));
      const runsOf = (stream: number): Uint8Array[][] => split.map((run) => run.map((parts) => parts[stream]!));
      const decoded = await Promise.all(decoders.map((decoder, stream) => decoder.decode(runsOf(stream))));
      return runs.map((_, run) => combine(decoded.map((blocks) => blocks[run]!)));
    },
    close() {
      for (const decoder of decoders) decoder.close();
    },
  };
}
