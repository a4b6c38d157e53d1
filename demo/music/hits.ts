import type { FrameSource } from 'melstream/view';
import { find } from '../common/page.js';

const FLASH = { opacity: [1, 0.15] };
const FLASH_MILLISECONDS = 220;

/** Flashes a lamp for each band's hits. */
export function showHits(frames: FrameSource<'bandOnsets'>, signal: AbortSignal): void {
  const lamps = [...find('#hits').querySelectorAll('.lamp')];
  const unsubscribe = frames.subscribe(({ bandOnsets }) => {
    for (const [band, lamp] of lamps.entries()) {
      if (bandOnsets[band]) lamp.animate(FLASH, FLASH_MILLISECONDS);
    }
  });
  signal.addEventListener('abort', unsubscribe);
}
