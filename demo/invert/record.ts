import { createAnalyzer } from 'melstream';
import { createSpectrogram } from 'melstream/view';
import type { Sound } from '../common/sound.js';
import { frontEnd, HOP, RATE } from './front-end.js';

const SECONDS = 4;

/** Records from the microphone, drawing it on `canvas` meanwhile, and then lets the microphone go. */
export async function record(canvas: HTMLCanvasElement, onProgress: (secondsLeft: number) => void): Promise<Sound> {
  const features = ['waveform', 'magnitude'] as const;
  const analyzer = await createAnalyzer({ source: 'microphone', features, config: frontEnd() });
  const view = createSpectrogram(canvas, analyzer, { feature: 'magnitude', seconds: SECONDS });
  const samples = new Float32Array(SECONDS * RATE);
  let end = 0;
  try {
    for await (const { index, waveform } of analyzer.frames()) {
      const start = index * HOP;
      if (start >= samples.length) break;
      // Frames overlap: only the last hop of each is new.
      samples.set(waveform.subarray(-HOP), start);
      end = start + HOP;
      onProgress(Math.ceil(SECONDS - start / RATE));
    }
  } finally {
    view.dispose();
    await analyzer.close();
  }
  return { name: 'the recording', samples: samples.slice(0, end), rate: RATE };
}
