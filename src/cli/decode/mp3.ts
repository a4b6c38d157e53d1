import type { CodecFrame } from 'codec-parser';
import { MPEGDecoder } from 'mpg123-decoder';
import { type AudioBlock, type AudioFile, rejectDamaged } from './audio-file.js';
import { endOfAudio } from './tags.js';
import { intact, parseUnits } from './units.js';

/** The number of frames after the first, where the encoder left it in a Xing header. */
function promisedFrames(firstFrame: Uint8Array): number | undefined {
  const head = Buffer.from(firstFrame.subarray(0, 52));
  const at = head.toString('latin1').search(/(Xing|Info)\0\0\0.{5}/s);
  const hasCount = at >= 0 && head[at + 7]! & 1;
  return (hasCount && head.readUInt32BE(at + 8)) || undefined;
}

export async function* decodeMp3(file: AudioFile, start: number): AsyncGenerator<AudioBlock> {
  const end = endOfAudio(file);
  let first: CodecFrame | undefined;
  let frames = 0;
  let strayBytes = end - start;

  const decoder = new MPEGDecoder();
  await decoder.ready;
  try {
    for (const batch of parseUnits<CodecFrame>('audio/mpeg', file.chunks(start, end))) {
      if (!first) {
        first = batch[0]!;
        // Taggers leave padding before the first frame, and a recorded stream starts in the middle of one.
        strayBytes -= file.read(start, file.position - start).indexOf(first.data);
      }
      frames += batch.length;
      for (const { data, header } of batch) {
        if (header.sampleRate !== first.header.sampleRate) rejectDamaged('its sample rate changes part-way');
        strayBytes -= data.length;
      }
      const { channelData, sampleRate } = intact(decoder.decodeFrames(batch.map(({ data }) => data)));
      // The decoder doubles a mono channel.
      const channels = Math.max(...batch.map(({ header }) => header.channels));
      yield { channelData: channelData.slice(0, channels), sampleRate };
    }
  } finally {
    decoder.free();
  }

  if (!first) rejectDamaged('it holds no MP3 frame');
  const promised = promisedFrames(first.data);
  if (promised && frames - 1 < promised) rejectDamaged(`it holds ${frames - 1} of ${promised} MP3 frames`);
  if (!promised && strayBytes > 0) rejectDamaged(`${strayBytes} bytes belong to no frame`);
}
