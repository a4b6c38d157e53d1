import { type Analyzer, createAnalyzer } from 'melstream';
import { Player } from '../common/player.js';

export const RATE = 16000;
export const BLOCK_SECONDS = 0.05;
const HOP = 160;
const BLOCK_FRAMES = (BLOCK_SECONDS * RATE) / HOP;

/** The page's source, and the analyzer that draws and records it. */
export interface Ear {
  player: Player;
  analyzer: Analyzer<'samples' | 'logMel'>;
}

export async function openEar(): Promise<Ear> {
  const player = new Player();
  const analyzer = await createAnalyzer({
    source: player.output,
    features: ['samples', 'logMel'],
    config: { sampleRate: RATE, stft: { fftSize: 1024, hopSize: HOP } },
  });
  return { player, analyzer };
}

/** The sound from now on, in blocks that join without a gap, until `signal` aborts. */
export async function* listen({ analyzer }: Ear, signal: AbortSignal): AsyncGenerator<Float32Array> {
  for await (const block of analyzer.windows({ feature: 'samples', frames: BLOCK_FRAMES, stride: BLOCK_FRAMES })) {
    if (signal.aborted) return;
    if (block.skipped > 0) throw new Error('The page fell behind, and part of the take was lost. Record it again.');
    yield block.data;
  }
  throw new Error('The sound stopped during the take. Reload the page.');
}
