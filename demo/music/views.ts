import type { Analysis } from 'melstream';
import { createBars, createSpectrogram, type FrameSource } from 'melstream/view';
import { markWhenZoomed } from '../common/marks.js';
import { find } from '../common/page.js';

export const PICTURED = ['cqt', 'beat', 'octaveBands', 'chromaCqt'] as const;
type Pictured = (typeof PICTURED)[number];

const HISTORY_SECONDS = 8;

const canvasOf = (feature: Pictured): HTMLCanvasElement => find(`#${feature} canvas`);

/** Draws a stream's last seconds, or a whole clip, which `media` may play. */
export function showPicture(
  source: Analysis<Pictured> | FrameSource<Pictured>,
  signal: AbortSignal,
  media?: HTMLMediaElement,
): void {
  const marks = [{ feature: 'beat', color: '#ffffff59' }] as const;
  const view = createSpectrogram(canvasOf('cqt'), source, {
    feature: 'cqt',
    ticks: 'notes',
    marks,
    seconds: 'subscribe' in source ? HISTORY_SECONDS : undefined,
    range: [-66, -12],
    media,
    signal,
  });
  if (media) markWhenZoomed(view, marks);
}

export function showBars(frames: FrameSource<Pictured>, signal: AbortSignal): void {
  createBars(canvasOf('octaveBands'), frames, { feature: 'octaveBands', range: [-80, 0], signal });
  createBars(canvasOf('chromaCqt'), frames, { feature: 'chromaCqt', range: [0, 1], fallSeconds: 0.3, signal });
}
