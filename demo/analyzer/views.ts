import type { Analysis } from 'melstream';
import { createSpectrogram, type FrameSource, type Spectrogram, type SpectrogramOptions } from 'melstream/view';
import { markWhenZoomed } from '../common/marks.js';
import { attempt, download, find } from '../common/page.js';

const PICTURED = ['logMel', 'pcen', 'mfcc', 'chroma'] as const;
export const DRAWN = [...PICTURED, 'pitch', 'onset'] as const;
export const HISTORY_SECONDS = 6;

type Pictured = (typeof PICTURED)[number];
type Drawn = (typeof DRAWN)[number];
type Options = Partial<SpectrogramOptions<Drawn>>;
export type Display = Pick<Options, 'axis' | 'ticks' | 'colorMap'>;

const OVERLAYS: Partial<Record<Pictured, Options>> = {
  logMel: { curves: ['pitch'] },
  chroma: { marks: ['onset'] },
};

const form = find<HTMLFormElement>('#display');
const views = new Map<Pictured, Spectrogram<Drawn>>();

export function readDisplay(): Display {
  return Object.fromEntries(new FormData(form));
}

export function onDisplayChange(listener: () => void): void {
  form.addEventListener('change', listener);
}

/** Only the mel features have an axis of frequencies. */
function displayOf(feature: Pictured): Display {
  const display = readDisplay();
  return feature === 'logMel' || feature === 'pcen' ? display : { colorMap: display.colorMap };
}

export function showViews(source: FrameSource<Drawn> | Analysis<Drawn>, options: Options = {}): void {
  for (const feature of PICTURED) {
    views.get(feature)?.dispose();
    const canvas = find<HTMLCanvasElement>(`#${feature} canvas`);
    const view = createSpectrogram(canvas, source, {
      feature,
      ...OVERLAYS[feature],
      ...displayOf(feature),
      ...options,
    });
    views.set(feature, view);
  }
  if (options.media) markWhenZoomed(views.get('chroma')!, ['onset']);
}

export function freezeViews(): void {
  for (const view of views.values()) view.frozen = true;
}

onDisplayChange(() => {
  for (const [feature, view] of views) view.update(displayOf(feature));
});
for (const feature of PICTURED) {
  const save = async (): Promise<void> => download(await views.get(feature)!.toPng(), `${feature}.png`);
  find(`#${feature} button`).onclick = () => attempt(save);
}
