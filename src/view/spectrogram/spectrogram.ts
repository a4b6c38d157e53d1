import type { Feature } from '../../features/index.js';
import type { CanvasTarget } from '../canvas/loan.js';
import type { ClipSource, FrameSource, ViewSource } from '../common/view-source.js';
import { createPalette } from '../scales/color-map.js';
import { Levels } from '../scales/levels.js';
import { PLOT_SIDES } from '../timeline/chart.js';
import { createHandle, type TimelineHandle } from '../timeline/handle.js';
import { keepLargest } from '../timeline/merge.js';
import { overlaidFeatures } from '../timeline/options.js';
import { TimelineView, type ViewKind } from '../timeline/view.js';
import { checkFit, checkSpectrogramFields, type SpectrogramOptions } from './options.js';
import { type Reading, SpectrogramPicture } from './picture.js';
import { Raster } from './raster.js';

/** A spectrogram on a canvas. An `x` or `y` is as a pointer event's `offsetX` or `offsetY`. */
export interface Spectrogram<F extends string = Feature> extends TimelineHandle<SpectrogramOptions<F>, Reading> {}

const SPECTROGRAM: ViewKind<SpectrogramOptions, Reading> = {
  margin: { ...PLOT_SIDES, top: 20, bottom: 20 },
  bareAspect: 2,
  linked: undefined,
  checkFields: checkSpectrogramFields,
  checkFit,
  title: ({ feature }) => `Spectrogram of ${feature}`,
  track: (options) => ({
    feature: options.feature,
    merge: keepLargest,
    lagOf: () => 0,
    createGauge: (bands) => new Levels(options, bands, Number.POSITIVE_INFINITY),
    scalars: overlaidFeatures(options),
  }),
  prepare(options) {
    const palette = createPalette(options.colorMap);
    let raster: Raster | undefined;
    return (scene, box) => {
      // Each step of a pan makes a picture, and to allocate its megabytes would cost more than to fill them.
      if (!raster?.fits(box)) raster = new Raster(box.width, box.height);
      return new SpectrogramPicture(scene, options, box, palette, raster);
    };
  },
};

/**
 * Draws a vector feature over time: scrolling for an analyzer, a reader or an extractor, and whole for the result of
 * `analyze` or `analyzeFile`.
 *
 * @example
 * const analyzer = await createAnalyzer({ source: 'microphone', features: ['logMel', 'pitch'] });
 * createSpectrogram(canvas, analyzer, { feature: 'logMel', curves: ['pitch'] });
 */
export function createSpectrogram<F extends string = Feature>(
  canvas: CanvasTarget,
  source: FrameSource<F> | ClipSource<F>,
  options: SpectrogramOptions<NoInfer<F>>,
): Spectrogram<F> {
  const view = new TimelineView(SPECTROGRAM, canvas, source as ViewSource, options as SpectrogramOptions);
  return createHandle(view) as Spectrogram<F>;
}
