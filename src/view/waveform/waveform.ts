import type { Feature } from '../../features/index.js';
import type { CanvasTarget } from '../canvas/loan.js';
import type { ClipSource, FrameSource, ViewSource } from '../common/view-source.js';
import { PLOT_SIDES } from '../timeline/chart.js';
import { createHandle, type TimelineHandle } from '../timeline/handle.js';
import { keepExtremes } from '../timeline/merge.js';
import { overlaidFeatures } from '../timeline/options.js';
import { TimelineView, type ViewKind } from '../timeline/view.js';
import { AmplitudeGauge } from './amplitude-gauge.js';
import { checkFit, checkWaveformFields, WAVEFORM_ASPECT, type WaveformOptions } from './options.js';
import { WaveformPicture, type WaveformReading } from './picture.js';

/** A waveform on a canvas. An `x` or `y` is as a pointer event's `offsetX` or `offsetY`. */
export interface Waveform<F extends string = Feature> extends TimelineHandle<WaveformOptions<F>, WaveformReading> {}

const WAVEFORM: ViewKind<WaveformOptions, WaveformReading> = {
  margin: { ...PLOT_SIDES, top: 6, bottom: 20 },
  bareAspect: WAVEFORM_ASPECT,
  linked: true,
  checkFields: checkWaveformFields,
  checkFit,
  title: () => 'Waveform',
  track: (options) => ({
    feature: 'peaks',
    merge: keepExtremes,
    // A source of the app's own, in plain JavaScript, may not say.
    lagOf: ({ lag = 0 }) => lag,
    createGauge: () => new AmplitudeGauge(),
    scalars: overlaidFeatures(options),
  }),
  prepare: (options) => (scene, box) => new WaveformPicture(scene, options, box),
};

/**
 * Draws the feature `peaks` over time: scrolling for an analyzer, a reader or an extractor, and whole for the result of
 * `analyze` or `analyzeFile`. It zooms and pans together with the other views of the same result.
 *
 * @example
 * const analysis = analyze(buffer, { features: ['peaks'] });
 * createWaveform(canvas, analysis, { media: audio, barWidth: 3 });
 */
export function createWaveform<F extends string = Feature>(
  canvas: CanvasTarget,
  source: FrameSource<F | 'peaks'> | ClipSource<F | 'peaks'>,
  options: WaveformOptions<NoInfer<F>> = {},
): Waveform<F> {
  const view = new TimelineView(WAVEFORM, canvas, source as ViewSource, options as WaveformOptions);
  return createHandle(view) as Waveform<F>;
}
