// The WAV packages on npm read whole files, lack RIFX and RF64, or scale integers unlike libsndfile.
import { refuseInput } from '../config/check.js';
import type { Block } from './block.js';
import { type ByteSource, viewOf } from './bytes.js';
import { type FilePass, NotBuiltIn, rejectDamaged } from './file-pass.js';
import { type Encoding, PcmReader } from './pcm.js';
import { speakersOfMask } from './speakers.js';
import { type SampleSpan, WavChunks } from './wav-chunks.js';

const PCM = 1;
const FLOAT = 3;
const A_LAW = 6;
const MU_LAW = 7;
const EXTENSIBLE = 0xfffe;

/** By format tag, then by the bytes that a sample takes. */
const ENCODING_BY_TAG: Record<number, Record<number, Encoding>> = {
  [PCM]: { 1: 'u8', 2: 's16', 3: 's24', 4: 's32', 5: 's40', 6: 's48', 7: 's56', 8: 's64' },
  [FLOAT]: { 4: 'f32', 8: 'f64' },
  [A_LAW]: { 1: 'alaw' },
  [MU_LAW]: { 1: 'ulaw' },
};

/** Where the "fmt " chunk keeps each field. */
const OFFSET = { tag: 0, channels: 2, rate: 4, bytesPerSecond: 8, frameBytes: 12, bits: 14, mask: 20, subformat: 24 };
const MIN_FORMAT_BYTES = 16;
const MAX_FORMAT_BYTES = 40;

/** The content of a "fmt " chunk. */
export function readWavFormat(bytes: Uint8Array, littleEndian: boolean) {
  const view = viewOf(bytes);
  if (view.byteLength < MIN_FORMAT_BYTES) rejectDamaged('its "fmt " chunk is incomplete');
  const uint16 = (at: number): number => (at + 2 <= view.byteLength ? view.getUint16(at, littleEndian) : 0);
  // Big-endian writers disagree on which half of the subformat's first field holds the tag.
  const subformat = uint16(OFFSET.subformat) || uint16(OFFSET.subformat + 2);
  const isExtensible = uint16(OFFSET.tag) === EXTENSIBLE;
  const mask = isExtensible && bytes.length >= OFFSET.subformat ? view.getUint32(OFFSET.mask, littleEndian) : 0;
  return {
    tag: isExtensible ? subformat : uint16(OFFSET.tag),
    channels: uint16(OFFSET.channels),
    rate: view.getUint32(OFFSET.rate, littleEndian),
    bytesPerSecond: view.getUint32(OFFSET.bytesPerSecond, littleEndian),
    frameBytes: uint16(OFFSET.frameBytes),
    bits: uint16(OFFSET.bits),
    speakers: speakersOfMask(mask, uint16(OFFSET.channels)),
  };
}

/** A header of 24 bits in 4 bytes does not say which byte is spare, and writers differ. The samples show it. */
async function alignmentOf24Bits(
  file: ByteSource,
  { start, end }: SampleSpan,
  littleEndian: boolean,
): Promise<Encoding> {
  let fitsHighBytes = true;
  let fitsLowBytes = true;
  for await (const bytes of file.chunks(start, end, 4)) {
    const view = viewOf(bytes);
    for (let at = 0; at + 4 <= bytes.length; at += 4) {
      const word = view.getInt32(at, littleEndian);
      fitsHighBytes &&= (word & 0xff) === 0;
      fitsLowBytes &&= word >>> 24 === 0 || word >> 23 === -1;
    }
  }
  if (fitsLowBytes) return 's24in32';
  if (fitsHighBytes) return 's32';
  refuseInput('Its header states 24-bit samples in 4 bytes, but they fill all four. Save it again as plain WAV.');
}

/** RIFF, its big-endian form RIFX, and RF64 or BW64 for files over 4 GB. */
export async function* decodeWav(pass: FilePass, start: number): AsyncGenerator<Block> {
  const { file } = pass;
  const chunks = await WavChunks.open(file, start);
  const { format, littleEndian } = chunks;
  const formatBytes = await file.read(format.start, Math.min(format.size, MAX_FORMAT_BYTES));
  const { tag, channels, rate, bytesPerSecond, frameBytes, bits, speakers } = readWavFormat(formatBytes, littleEndian);
  const span = await chunks.findSamples(pass, frameBytes);

  let encoding = ENCODING_BY_TAG[tag]?.[Math.ceil(bits / 8)];
  if (!encoding && bytesPerSecond > 0)
    pass.expect({ seconds: (span.end - span.start) / bytesPerSecond, isStated: false });
  if (!encoding)
    throw new NotBuiltIn(`WAV format ${tag} with ${bits}-bit samples is not built in`, { damage: span.damage, rate });
  if (channels === 0) rejectDamaged('its header describes no samples');
  if (encoding === 's24' && frameBytes === 4 * channels) encoding = await alignmentOf24Bits(file, span, littleEndian);

  const pcm = new PcmReader({ encoding, littleEndian, channels });
  if (pcm.frameBytes !== frameBytes) {
    refuseInput(
      `Its header gives ${frameBytes} bytes to ${channels} samples of ${bits} bits. Save it again as plain WAV.`,
    );
  }
  if (bytesPerSecond !== rate * frameBytes) {
    pass.warn(`Its header states ${rate} Hz, but ${bytesPerSecond} bytes a second. It was read at ${rate} Hz.`);
  }
  pass.expect({ seconds: Math.floor((span.end - span.start) / frameBytes) / rate, isStated: true });
  for await (const bytes of file.chunks(span.start, span.end, frameBytes))
    yield { channels: pcm.read(bytes), rate, speakers };
  pcm.close();
  if (span.damage) rejectDamaged(span.damage);
}
