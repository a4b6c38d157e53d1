import { AudioFile } from '../../src/cli/decode/audio-file.js';
import { decodeMono } from '../../src/cli/decode/index.js';

/** A recording's samples at its own rate, as the command line reads them: mixed down, or of one channel. */
export async function readRecording(path: string, channel?: number): Promise<{ samples: Float32Array; rate: number }> {
  const file = new AudioFile(path);
  try {
    const blocks = [];
    for await (const block of decodeMono(file, channel)) blocks.push(block);
    const samples = new Float32Array(blocks.reduce((length, block) => length + block.samples.length, 0));
    let at = 0;
    for (const block of blocks) {
      samples.set(block.samples, at);
      at += block.samples.length;
    }
    return { samples, rate: blocks[0].rate };
  } finally {
    file.close();
  }
}
