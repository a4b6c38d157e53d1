// AAC with no container: each frame has a header that states its length (ISO 13818-7, section 6.2).
import type { Blocks } from './block.js';
import { bigEndian } from './bytes.js';
import { type FilePass, NotBuiltIn, type PacketDecoder, rejectDamaged } from './file-pass.js';
import { decodeRuns, type Run } from './runs.js';
import { endOfAudio, isPadding, skipTags } from './tags.js';

const HEADER_BYTES = 7;
const FRAME_SAMPLES = 1024;
const RATES = [96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8000, 7350];
/** By the channel configuration. With 0 the frames themselves say. */
const CHANNEL_COUNTS = [2, 1, 2, 3, 4, 5, 6, 8];

function readHeader(header: Uint8Array) {
  const isFrame = header.length === HEADER_BYTES && (bigEndian(header, 0, 2) & 0xfff6) === 0xfff0;
  const sampleRate = RATES[(header[2]! >> 2) & 15];
  const bytes = (bigEndian(header, 3, 3) >> 5) & 0x1fff;
  if (!isFrame || !sampleRate || bytes <= HEADER_BYTES) return undefined;
  const objectType = (header[2]! >> 6) + 1;
  const numberOfChannels = CHANNEL_COUNTS[(bigEndian(header, 2, 2) >> 6) & 7]!;
  return { bytes, config: { codec: `mp4a.40.${objectType}`, sampleRate, numberOfChannels } };
}

async function* readRuns(pass: FilePass, start: number): AsyncGenerator<Run> {
  const { file } = pass;
  const end = await endOfAudio(file);
  let decoder: PacketDecoder | undefined;
  let decoderConfig: AudioDecoderConfig | undefined;
  let seconds = 0;
  for (let at = start; at < end; at = await skipTags(file, at)) {
    const header = readHeader(await file.read(at, HEADER_BYTES));
    if (!header && !decoder) throw new NotBuiltIn('AAC is not built in');
    if (!header && (await isPadding(file, at, end))) return;
    if (!header) rejectDamaged(`its AAC frames break off at byte ${at}`);

    const { bytes, config } = header;
    seconds += FRAME_SAMPLES / config.sampleRate;
    pass.expect({ seconds: (seconds * (end - start)) / (at + bytes - start), isStated: false });
    if (config.sampleRate !== decoderConfig?.sampleRate || config.numberOfChannels !== decoderConfig.numberOfChannels) {
      decoder = await pass.codecs.openOther(config);
      decoderConfig = config;
    }
    if (!decoder) throw new NotBuiltIn('AAC is not built in', { rate: config.sampleRate });
    if (at + bytes > end) rejectDamaged('its last AAC frame is incomplete');
    const packet = await file.read(at, bytes);
    at += bytes;
    yield { decoder, packets: [packet], trim: (block) => block };
  }
}

export const decodeAdts = (pass: FilePass, start: number): Blocks => decodeRuns(readRuns(pass, start));
