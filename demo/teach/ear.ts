import { type Analyzer, createAnalyzer } from 'melstream';
import { Player } from '../common/player.js';

export const RATE = 16000;
const HOP = 160;

/** The page's source, and the analyzer that draws and records it. */
export interface Ear {
  player: Player;
  analyzer: Analyzer<'waveform' | 'logMel'>;
}

export async function openEar(): Promise<Ear> {
  const player = new Player();
  const analyzer = await createAnalyzer({
    source: player.output,
    features: ['waveform', 'logMel'],
    config: { sampleRate: RATE, stft: { fftSize: 1024, hopSize: HOP } },
  });
  return { player, analyzer };
}

export async function record({ analyzer }: Ear, seconds: number, onProgress: (secondsLeft: number) => void) {
  const samples = new Float32Array(seconds * RATE);
  let end = 0;
  for await (const { waveform } of analyzer.frames()) {
    // Frames overlap: only the last hop of each is new.
    samples.set(waveform.subarray(-HOP), end);
    end += HOP;
    if (end === samples.length) return samples;
    onProgress(Math.ceil(seconds - end / RATE));
  }
  throw new Error('The sound stopped during the take. Reload the page.');
}
