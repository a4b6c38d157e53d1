import type { Analysis, Feature } from 'melstream';
import { createSpectrogram, type Spectrogram, type SpectrogramOptions } from 'melstream/view';
import { attempt, find, showText } from '../common/page.js';
import { peakOf } from '../common/peak.js';
import { Player } from '../common/player.js';
import type { Sound } from '../common/sound.js';
import { RATE } from './front-end.js';
import type { Result } from './worker.js';

const RANGE_DB = 80;

let player: Player | undefined;
const views: Pick<Spectrogram, 'dispose'>[] = [];

function draw<F extends Feature>(selector: string, analysis: Analysis<F>, options: SpectrogramOptions<F>): void {
  views.push(createSpectrogram(find<HTMLCanvasElement>(selector), analysis, options));
}

/** New phases make new peaks, which can pass ±1. */
function withoutClipping(samples: Sound['samples']): Sound['samples'] {
  const peak = Math.max(1, peakOf(samples));
  return samples.map((sample) => sample / peak);
}

function offer(panel: string, samples: Sound['samples']): void {
  const button = find<HTMLButtonElement>(`#${panel} button`);
  button.disabled = false;
  button.onclick = () =>
    attempt(() => {
      player ??= new Player();
      return player.play({ name: panel, samples: withoutClipping(samples), rate: RATE }, { loop: false });
    });
}

export function stopPlaying(): void {
  player?.stop();
}

/** Fills the three panels, in place of the last result. */
export function showResult(clip: Sound, result: Result): void {
  const { original } = result;
  const peakDb = 20 * Math.log10(peakOf(original.magnitude.data));
  const topDb = 10 * Math.round(peakDb / 10);
  const spectrum = { feature: 'magnitude', range: [topDb - RANGE_DB, topDb] } as const;
  for (const view of views.splice(0)) view.dispose();
  draw('#original .sound', original, spectrum);
  offer('original', clip.samples);
  for (const feature of ['mel', 'mfcc'] as const) {
    const rebuilt = result[feature];
    draw(`#${feature} .sound`, rebuilt.spectrum, spectrum);
    draw(`#${feature} .features`, original, feature === 'mel' ? { feature } : { feature, range: [-80, 80] });
    showText(`#${feature} .numbers`, rebuilt.numbersPerSecond.toLocaleString('en'));
    showText(`#${feature} .distance`, `${rebuilt.errorDb.toFixed(1)} dB`);
    showText(`#${feature} .time`, `${Math.round(rebuilt.milliseconds)} ms`);
    offer(feature, rebuilt.samples);
  }
}
