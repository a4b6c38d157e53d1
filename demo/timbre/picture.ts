import { createSpectrogram, type Spectrogram } from 'melstream/view';
import { find } from '../common/page.js';
import type { Shown } from './worker.js';

/** Every note is brought to one level, so one scale serves all pictures. */
const RANGE_DB = [-40, 40] as const;

/** Returns a function that draws a note on the panel's canvas, in place of the last one. */
export function createPicture(panel: HTMLElement): (shown: Shown) => void {
  const canvas = find<HTMLCanvasElement>('canvas', panel);
  let view: Pick<Spectrogram, 'dispose'> | undefined;
  return ({ spectrum }) => {
    view?.dispose();
    view = createSpectrogram(canvas, spectrum, { feature: 'magnitude', range: RANGE_DB });
  };
}
