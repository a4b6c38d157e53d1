import { refuseInput } from '../../config/check.js';
import { type AudioBlock, type AudioFile, rejectDamaged } from './audio-file.js';

// The WAV packages on npm read whole files, lack RIFX and RF64, or scale integers unlike libsndfile.

const PCM = 1;
const FLOAT = 3;
const A_LAW = 6;
const MU_LAW = 7;
const EXTENSIBLE = 0xfffe;

/** What ffmpeg, arecord and SoX put for the size when they write to a pipe, and so cannot go back to fill it in. */
const isPlaceholder = (size: number): boolean => size === 2 ** 32 - 1 || (size > 2 ** 31 - 2 ** 13 && size <= 2 ** 31);

type SampleReader = (view: DataView, at: number, littleEndian: boolean) => number;

/** By format tag, then by bytes in a sample. */
const READERS: Record<number, Record<number, SampleReader>> = {
  [PCM]: {
    1: (view, at) => (view.getUint8(at) - 128) / 2 ** 7,
    2: (view, at, little) => view.getInt16(at, little) / 2 ** 15,
    3: (view, at, little) =>
      (view.getInt8(at + (little ? 2 : 0)) * 2 ** 16 + view.getUint16(at + (little ? 0 : 1), little)) / 2 ** 23,
    4: (view, at, little) => view.getInt32(at, little) / 2 ** 31,
  },
  [FLOAT]: {
    4: (view, at, little) => view.getFloat32(at, little),
    8: (view, at, little) => view.getFloat64(at, little),
  },
  [A_LAW]: { 1: (view, at) => expandALaw(view.getUint8(at) ^ 0x55) / 2 ** 15 },
  [MU_LAW]: { 1: (view, at) => expandMuLaw(view.getUint8(at) ^ 0xff) / 2 ** 15 },
};

// ITU-T G.711: a sign bit, three bits of exponent and four of mantissa.
function expandALaw(code: number): number {
  const exponent = (code >> 4) & 7;
  const mantissa = 16 * (code & 15) + 8;
  const magnitude = exponent === 0 ? mantissa : (mantissa + 256) << (exponent - 1);
  return code & 0x80 ? magnitude : -magnitude;
}

function expandMuLaw(code: number): number {
  const magnitude = ((8 * (code & 15) + 132) << ((code >> 4) & 7)) - 132;
  return code & 0x80 ? 0 - magnitude : magnitude;
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

interface Chunk {
  start: number;
  size: number;
}

function findChunks(file: AudioFile, little: boolean): { format: Chunk; data: Chunk } {
  const sizeAt = (at: number): number => viewOf(file.read(at, 4)).getUint32(0, little);
  const chunks = new Map<string, Chunk>();
  for (let start = 20; start <= file.size; ) {
    const name = file.read(start - 8, 4).toString('latin1');
    if (!/^[ -~]{4}$/.test(name)) break;
    let size = sizeAt(start - 4);
    const left = file.size - start;
    if (name === 'data') {
      const sizes64 = chunks.get('ds64');
      if (sizes64 && sizes64.size >= 16) size = Number(file.read(sizes64.start + 8, 8).readBigUInt64LE());
      const unfinished = (size === 0 || isPlaceholder(size)) && sizeAt(4) + 8 !== file.size;
      if (unfinished) size = left;
    }
    if (size > left) rejectDamaged(`its "${name}" chunk has ${left} of ${size} bytes`);
    chunks.set(name, { start, size });
    const [format, data] = [chunks.get('fmt '), chunks.get('data')];
    if (format && data) return { format, data };
    start += size + (size % 2) + 8;
  }
  rejectDamaged(`it has no "${chunks.has('fmt ') ? 'data' : 'fmt '}" chunk`);
}

function readFormat(format: DataView, little: boolean) {
  const word = (at: number): number => (at + 2 <= format.byteLength ? format.getUint16(at, little) : 0);
  const tag = word(0) === EXTENSIBLE ? word(24) : word(0);
  const [channels, frameBytes, bits] = [word(2), word(12), word(14)];
  if (channels === 0 || frameBytes === 0) rejectDamaged('its header describes no samples');
  const sampleBytes = frameBytes / channels;
  const readSample = READERS[tag]?.[Math.ceil(bits / 8)];
  if (!readSample)
    refuseInput(`WAV format ${tag} with ${bits}-bit samples is not supported. Convert it to PCM or float.`);
  if (sampleBytes !== Math.ceil(bits / 8)) {
    rejectDamaged(`its header gives ${frameBytes} bytes to ${channels} samples of ${bits} bits`);
  }
  return { sampleRate: format.getUint32(4, little), channels, frameBytes, sampleBytes, readSample };
}

/** RIFF, its big-endian form RIFX, and RF64 or BW64 for files over 4 GB. */
export function* decodeWav(file: AudioFile): Generator<AudioBlock> {
  const little = !file.hasText(0, 'RIFX');
  const { format, data } = findChunks(file, little);
  const header = viewOf(file.read(format.start, Math.min(format.size, 40)));
  const { sampleRate, channels, frameBytes, sampleBytes, readSample } = readFormat(header, little);

  for (const bytes of file.chunks(data.start, data.start + data.size, frameBytes)) {
    const view = viewOf(bytes);
    const channelData = Array.from({ length: channels }, (_, channel) => {
      const samples = new Float32Array(Math.floor(bytes.length / frameBytes));
      for (let frame = 0, at = channel * sampleBytes; frame < samples.length; frame++, at += frameBytes) {
        samples[frame] = readSample(view, at, little);
      }
      return samples;
    });
    yield { channelData, sampleRate };
  }
}
