import type { Feature } from '../../features/index.js';
import type { CanvasTarget } from '../canvas/loan.js';
import type { FrameSource } from '../common/view-source.js';
import type { BarsOptions } from './options.js';
import { BarsView } from './view.js';

/** A bar display on a canvas. */
export interface Bars<F extends string = Feature> {
  /** While true the bars stand still. */
  frozen: boolean;
  /** Changes some options; `undefined` restores a default. */
  update(options: Partial<BarsOptions<F>>): void;
  /** The bars with their axes, at the screen's resolution. */
  toPng(): Promise<Blob>;
  /** Ends the subscription, and leaves the canvas blank and as it was found. May be called twice. */
  dispose(): void;
}

/**
 * Draws the newest frame of a vector feature, with a bar for each value.
 *
 * @example
 * const analyzer = await createAnalyzer({ source: 'microphone', features: ['chroma'] });
 * createBars(canvas, analyzer, { feature: 'chroma' });
 */
export function createBars<F extends string = Feature>(
  canvas: CanvasTarget,
  source: FrameSource<F>,
  options: BarsOptions<NoInfer<F>>,
): Bars<F> {
  const view = new BarsView(canvas, source as FrameSource, options as BarsOptions);
  // The view itself has private fields, which cannot be reached through a Proxy such as Vue's `ref()`.
  return {
    get frozen() {
      return view.frozen;
    },
    set frozen(frozen) {
      view.frozen = frozen;
    },
    update: (changes) => view.update(changes as Partial<BarsOptions>),
    toPng: () => view.toPng(),
    dispose: () => view.dispose(),
  };
}
