import type { Analysis } from 'melstream';
import { createSpectrogram, type FrameSource, type Spectrogram, type SpectrogramOptions } from 'melstream/view';
import { attempt, find } from '../common/page.js';

const PICTURED = ['logMel', 'pcen', 'mfcc', 'chroma'] as const;
export const DRAWN = [...PICTURED, 'pitch', 'onset'] as const;
type Pictured = (typeof PICTURED)[number];
type Drawn = (typeof DRAWN)[number];

const OVERLAYS: Partial<Record<Pictured, Partial<SpectrogramOptions<Drawn>>>> = {
  logMel: { curves: ['pitch'] },
  chroma: { marks: ['onset'] },
};

const HISTORY_SECONDS = 6;

const form = find<HTMLFormElement>('#display');
const freeze = find('#freeze');
const views = new Map<Pictured, Spectrogram<Drawn>>();

export function showViews(source: FrameSource<Drawn> | Analysis<Drawn>): void {
  const seconds = 'subscribe' in source ? HISTORY_SECONDS : undefined;
  for (const feature of PICTURED) {
    views.get(feature)?.dispose();
    const canvas = find<HTMLCanvasElement>(`#${feature} canvas`);
    views.set(feature, createSpectrogram(canvas, source, { feature, seconds, ...OVERLAYS[feature] }));
  }
  applyDisplay();
  setFrozen(false);
}

function applyDisplay(): void {
  const { colorMap, axis, ticks } = Object.fromEntries(new FormData(form)) as Partial<SpectrogramOptions>;
  for (const [feature, view] of views) {
    view.update(feature === 'logMel' || feature === 'pcen' ? { colorMap, axis, ticks } : { colorMap });
  }
}

function setFrozen(frozen: boolean): void {
  freeze.ariaPressed = String(frozen);
  for (const view of views.values()) view.frozen = frozen;
}

async function save(feature: Pictured): Promise<void> {
  const href = URL.createObjectURL(await views.get(feature)!.toPng());
  Object.assign(document.createElement('a'), { href, download: `${feature}.png` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

form.onchange = applyDisplay;
freeze.onclick = () => setFrozen(freeze.ariaPressed !== 'true');
for (const feature of PICTURED) find(`#${feature} button`).onclick = () => attempt(() => save(feature));
