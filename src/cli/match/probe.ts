import { seededRandom } from '../../random.js';

const SECONDS = 8;
const TONES = 160;
const BURST_SECONDS = 0.045;
/** Digital silence shows the floor. */
const SILENCE_SECONDS = [5, 5.7] as const;
const OFFSET = 0.01;
const WAV_HEADER_BYTES = 44;

/**
 * A clip that makes the search easy. Noise comes in bursts of random level and colour, so that every band changes by
 * itself. It has an offset, to show whether that is removed, and is loud at both ends, to show the padding.
 */
export function probeSamples(rate: number): Float32Array {
  const random = seededRandom(1);
  const samples = new Float32Array(SECONDS * rate);
  let start = 0;
  while (start < samples.length) {
    const end = Math.min(samples.length, start + Math.round((0.5 + random()) * BURST_SECONDS * rate));
    const isOuter = start === 0 || end === samples.length;
    const level = isOuter ? 0.02 : 0.02 * 10 ** (-2 * random());
    for (let at = start; at < end; at++) samples[at] = level * (OFFSET / 0.02 + random() - 0.5);
    for (let tone = 0; tone < TONES; tone++) {
      const radiansPerSample = Math.PI * random() ** 2;
      const amplitude = level * random() ** 4;
      const phase = 2 * Math.PI * random();
      for (let at = start; at < end; at++)
        samples[at]! += amplitude * Math.sin(phase + radiansPerSample * (at - start));
    }
    start = end;
  }
  return samples.fill(0, SILENCE_SECONDS[0] * rate, SILENCE_SECONDS[1] * rate);
}

/** A mono 16-bit WAV file, which every script can read. */
export function toWav(samples: Float32Array, rate: number): Buffer {
  const file = Buffer.alloc(WAV_HEADER_BYTES + 2 * samples.length);
  let at = file.write('RIFF');
  at = file.writeUInt32LE(file.length - 8, at);
  at += file.write('WAVEfmt ', at);
  const format = { chunkBytes: 16, pcm: 1, channels: 1, frameBytes: 2, bits: 16 };
  at = file.writeUInt32LE(format.chunkBytes, at);
  at = file.writeUInt16LE(format.pcm, at);
  at = file.writeUInt16LE(format.channels, at);
  at = file.writeUInt32LE(rate, at);
  at = file.writeUInt32LE(rate * format.frameBytes, at);
  at = file.writeUInt16LE(format.frameBytes, at);
  at = file.writeUInt16LE(format.bits, at);
  at += file.write('data', at);
  at = file.writeUInt32LE(2 * samples.length, at);
  for (const sample of samples) at = file.writeInt16LE(Math.round(32767 * sample), at);
  return file;
}
