import type { Analysis } from 'melstream';
import { createBars, createSpectrogram, type FrameSource } from 'melstream/view';
import { find } from '../common/page.js';

export const PICTURED = ['cqt', 'beat', 'octaveBands', 'chromaCqt'] as const;
type Pictured = (typeof PICTURED)[number];

const HISTORY_SECONDS = 8;

let shown = new AbortController();

const canvasOf = (feature: Pictured): HTMLCanvasElement => find(`#${feature} canvas`);

/** Draws the picture from a clip or a stream, and the bars from a stream. */
export function showViews(picture: Analysis<Pictured> | FrameSource<Pictured>, bars: FrameSource<Pictured>): void {
  shown.abort();
  shown = new AbortController();
  const { signal } = shown;
  createSpectrogram(canvasOf('cqt'), picture, {
    feature: 'cqt',
    ticks: 'notes',
    marks: [{ feature: 'beat', color: '#ffffff59' }],
    seconds: 'subscribe' in picture ? HISTORY_SECONDS : undefined,
    range: [-66, -12],
    signal,
  });
  createBars(canvasOf('octaveBands'), bars, { feature: 'octaveBands', range: [-80, 0], signal });
  createBars(canvasOf('chromaCqt'), bars, { feature: 'chromaCqt', range: [0, 1], fallSeconds: 0.3, signal });
}
