import { MPEGDecoder } from 'mpg123-decoder';
import { type Block, channelOrMean, type FilePass, intact } from './file-pass.js';
import { checkedFrames } from './mp3-frames.js';

/** The encoder's delay and padding are taken off where a LAME header gives them, as libsndfile and ffmpeg do. */
export async function* decodeMp3(pass: FilePass, start: number): AsyncGenerator<Block> {
  let decoder: MPEGDecoder | undefined;
  for (const frame of checkedFrames(pass, start)) {
    if (frame.startsPart || !decoder) {
      decoder = new MPEGDecoder();
      await decoder.ready;
    }
    const size = frame.end - frame.start;
    const stored = pass.file.read(frame.start, size);
    // A frame that is cut short is filled with zeros, as ffmpeg fills it.
    const bytes = stored.length < size ? Buffer.concat([stored], size) : stored;
    const { channelData } = intact(decoder.decodeFrame(bytes));
    // The decoder doubles a mono channel.
    yield {
      samples: channelOrMean(frame.mono ? channelData.slice(0, 1) : channelData, pass.channel),
      rate: frame.rate,
    };
  }
}
