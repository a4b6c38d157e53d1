import type { Block } from '../decode/block.js';
import { rejectDamaged } from '../decode/file-pass.js';
import { plainSpeakers } from '../decode/speakers.js';
import { crashesOnMono } from './browser-faults.js';

/** The stamps only have to rise. */
const PACKET_MICROSECONDS = 20_000;

export async function isSupported(config: AudioDecoderConfig): Promise<boolean> {
  if (typeof AudioDecoder === 'undefined') return false;
  const answer = await AudioDecoder.isConfigSupported(config).catch(() => undefined);
  return answer?.supported === true;
}

function copyOut(data: AudioData, channelCount: number): Block {
  const channels = Array.from({ length: channelCount }, (_, planeIndex) => {
    const samples = new Float32Array(data.numberOfFrames);
    data.copyTo(samples, { planeIndex, format: 'f32-planar' });
    return samples;
  });
  return { channels, rate: data.sampleRate, speakers: plainSpeakers(channels.length) };
}

/** Gives a block for each packet that has samples. */
export async function decodePackets(
  config: AudioDecoderConfig,
  packets: Uint8Array[],
  lifetime: AbortSignal,
): Promise<Block[]> {
  lifetime.throwIfAborted();
  const isDoubled = config.numberOfChannels === 1 && crashesOnMono();
  const blocks: Block[] = [];
  let failure: Error | undefined;
  const decoder = new AudioDecoder({
    output(data) {
      if (data.numberOfFrames > 0) blocks.push(copyOut(data, isDoubled ? 1 : data.numberOfChannels));
      data.close();
    },
    error(error) {
      failure = error;
    },
  });
  const close = (): void => {
    if (decoder.state !== 'closed') decoder.close();
  };
  lifetime.addEventListener('abort', close);
  try {
    decoder.configure(isDoubled ? { ...config, numberOfChannels: 2 } : config);
    for (const [at, data] of packets.entries()) {
      decoder.decode(new EncodedAudioChunk({ type: 'key', timestamp: at * PACKET_MICROSECONDS, data }));
    }
    await decoder.flush();
    return blocks;
  } catch (error) {
    lifetime.throwIfAborted();
    return rejectDamaged(`the browser's decoder says "${(failure ?? (error as Error)).message}"`);
  } finally {
    lifetime.removeEventListener('abort', close);
    close();
  }
}
