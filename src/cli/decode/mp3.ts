import { MPEGDecoder } from 'mpg123-decoder';
import type { AudioBlock, AudioFile } from './audio-file.js';
import { checkedFrames } from './mp3-frames.js';
import { intact } from './units.js';

/** The encoder's delay and padding are taken off where a LAME header gives them, as libsndfile and ffmpeg do. */
export async function* decodeMp3(file: AudioFile, start: number): AsyncGenerator<AudioBlock> {
  const decoder = new MPEGDecoder();
  await decoder.ready;
  try {
    for (const frame of checkedFrames(file, start)) {
      for (const bytes of file.chunks(frame.start, frame.end)) {
        const { channelData } = intact(decoder.decodeFrame(bytes));
        // The decoder doubles a mono channel.
        yield { channelData: frame.mono ? channelData.slice(0, 1) : channelData, sampleRate: frame.sampleRate };
      }
    }
  } finally {
    decoder.free();
  }
}
