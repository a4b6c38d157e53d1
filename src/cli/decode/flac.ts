import { FLACDecoder } from '@wasm-audio-decoders/flac';
import type { CodecFrame } from 'codec-parser';
import { type AudioBlock, type AudioFile, rejectDamaged } from './audio-file.js';
import { endOfAudio } from './tags.js';
import { intact, parseUnits } from './units.js';

/** A frame of silence takes a dozen bytes, so one chunk of a file can hold hours. */
const FRAMES_AT_ONCE = 16;
const MAX_HEADER_BYTES = 16;

function firstFrameAt(file: AudioFile, start: number): number {
  for (let at = start + 'fLaC'.length; at + 4 <= file.size; ) {
    const header = file.read(at, 4);
    at += 4 + header.readUIntBE(1, 3);
    const isLast = header[0]! & 0x80;
    if (isLast && at <= file.size) return at;
  }
  rejectDamaged('it ends within its metadata');
}

/** The decoder divides by 2^(bits−1) − 1, where libsndfile and ffmpeg divide by 2^(bits−1). */
function rescale(samples: Float32Array, bits: number): void {
  const full = 2 ** (bits - 1);
  for (let at = 0; at < samples.length; at++) samples[at] = Math.round(samples[at]! * (full - 1)) / full;
}

export async function* decodeFlac(file: AudioFile, start: number): AsyncGenerator<AudioBlock> {
  const [first, end] = [firstFrameAt(file, start), endOfAudio(file)];
  // The 36-bit count in STREAMINFO; 0 when the encoder did not know it.
  const promised = file.read(start + 21, 5).readUIntBE(0, 5) % 2 ** 36;
  let samples = 0;
  let strayBytes = end - first;
  // A flush makes the parser lose a short last frame. A header after that frame ends it like any other.
  const terminator = Buffer.concat([file.read(first, MAX_HEADER_BYTES), Buffer.alloc(MAX_HEADER_BYTES)]);

  const decoder = new FLACDecoder();
  await decoder.ready;
  try {
    for (const batch of parseUnits<CodecFrame>('audio/flac', file.chunks(first, end), terminator)) {
      for (let at = 0; at < batch.length; at += FRAMES_AT_ONCE) {
        const frames = batch.slice(at, at + FRAMES_AT_ONCE).map(({ data }) => data);
        const block = intact(await decoder.decodeFrames(frames));
        for (const channel of block.channelData) rescale(channel, block.bitDepth);
        for (const frame of frames) strayBytes -= frame.length;
        samples += block.samplesDecoded;
        yield block;
      }
    }
  } finally {
    decoder.free();
  }
  if (promised > 0 && samples !== promised) rejectDamaged(`it holds ${samples} of ${promised} samples`);
  if (promised === 0 && strayBytes > 0) rejectDamaged(`${strayBytes} bytes belong to no frame`);
}
