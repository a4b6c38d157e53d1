// Of the WebAssembly builds of libopus, opus-decoder also splits streams, but overflows its stack on a lost frame.
import { createDecoder, isOpusError } from 'libopus-wasm';
import { type Block, joinSamples } from '../../decode/block.js';
import { type PacketDecoder, rejectDamaged } from '../../decode/file-pass.js';
import { OPUS_RATE } from '../../decode/opus.js';

/** 120 ms. */
const MAX_PACKET_SAMPLES = 5760;

function pickChannel(interleaved: Float32Array, channel: number, channels: number): Float32Array {
  if (channels === 1) return interleaved;
  const samples = new Float32Array(interleaved.length / channels);
  for (let at = 0; at < samples.length; at++) samples[at] = interleaved[channels * at + channel]!;
  return samples;
}

export async function openOpusStream(count: 1 | 2): Promise<PacketDecoder> {
  const decoder = await createDecoder({ sampleRate: OPUS_RATE, channels: count, maxFrameSize: MAX_PACKET_SAMPLES });
  const decodeRun = (packets: Uint8Array[]): Block => {
    try {
      const interleaved = joinSamples(decoder.decodeFloatFrames(packets));
      const channels = Array.from({ length: count }, (_, channel) => pickChannel(interleaved, channel, count));
      return { channels, rate: OPUS_RATE, speakers: undefined };
    } catch (error) {
      if (isOpusError(error)) rejectDamaged('an Opus packet is malformed');
      throw error;
    }
  };
  return { decode: (runs) => runs.map(decodeRun), close: () => decoder.free() };
}
