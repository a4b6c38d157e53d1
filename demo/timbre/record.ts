import { createAnalyzer } from 'melstream';
import { timbreConfig } from 'melstream/timbre';
import type { Sound } from '../common/sound.js';

const SECONDS = 3;

/** Records from the microphone, and then lets it go. */
export async function record(onProgress: (secondsLeft: number) => void): Promise<Sound> {
  const rate = timbreConfig.sampleRate;
  const analyzer = await createAnalyzer({ source: 'microphone', features: ['samples'], config: timbreConfig });
  const recording = new Float32Array(SECONDS * rate);
  try {
    for await (const { index, samples } of analyzer.frames()) {
      const start = index * samples.length;
      if (start + samples.length > recording.length) break;
      recording.set(samples, start);
      onProgress(Math.ceil(SECONDS - start / rate));
    }
  } finally {
    await analyzer.close();
  }
  return { name: 'The recording', samples: recording, rate };
}
