import type { HTMLAttributes, ReactElement, Ref } from 'react';
import type { Feature } from '../features/index.js';
import { barsChecks } from '../view/bars/options.js';
import * as view from '../view/index.js';
import { spectrogramChecks } from '../view/spectrogram/options.js';
import { WAVEFORM_ASPECT, waveformChecks } from '../view/waveform/options.js';
import { useStableCallback, useView } from './use-view.js';
import type { MaybeRef } from './values.js';

/** What is not an option of the view goes to its `<canvas>`: `className`, `style`, event handlers and so on. */
interface CanvasProps<View> extends Omit<HTMLAttributes<HTMLCanvasElement>, 'children'> {
  /** Whether the picture stands still. Default false. */
  frozen?: boolean;
  /** Gets the view, for such calls as `toPng`, and `null` while there is none. */
  viewRef?: Ref<View>;
}

/** The options of `createSpectrogram`, and the attributes of a canvas. */
export interface SpectrogramProps<F extends string = Feature>
  extends Omit<view.SpectrogramOptions<NoInfer<F>>, 'media' | 'signal'>,
    CanvasProps<view.Spectrogram<NoInfer<F>>> {
  /** An analyzer, an extractor or the result of `analyze`. Without one the canvas is blank. */
  source: view.FrameSource<F> | view.ClipSource<F> | null | undefined;
  /** The element that plays a clip, or a ref to it. A playhead follows it, and a click seeks in it. Default: none. */
  media?: MaybeRef<HTMLMediaElement>;
}

/** The options of `createWaveform`, and the attributes of a canvas. */
export interface WaveformProps<F extends string = Feature>
  extends Omit<view.WaveformOptions<NoInfer<F>>, 'media' | 'signal'>,
    CanvasProps<view.Waveform<NoInfer<F>>> {
  /** An analyzer, an extractor or the result of `analyze`, with the feature `peaks`. Without one the canvas is blank. */
  source: view.FrameSource<F | 'peaks'> | view.ClipSource<F | 'peaks'> | null | undefined;
  /** The element that plays a clip, or a ref to it. A playhead follows it, and a click seeks in it. Default: none. */
  media?: MaybeRef<HTMLMediaElement>;
}

/** The options of `createBars`, and the attributes of a canvas. */
export interface BarsProps<F extends string = Feature>
  extends Omit<view.BarsOptions<NoInfer<F>>, 'signal'>,
    CanvasProps<view.Bars<NoInfer<F>>> {
  /** An analyzer or an extractor. Without one the canvas is blank. */
  source: view.FrameSource<F> | null | undefined;
}

/**
 * A canvas with a spectrogram. It draws without rendering, and a change of props keeps its history.
 *
 * @example
 * <Spectrogram source={analyzer} feature="logMel" curves={['pitch']} style={{ width: '100%' }} />
 */
export function Spectrogram<F extends string = Feature>(props: SpectrogramProps<F>): ReactElement {
  const onTimeRangeChange = useStableCallback(props.onTimeRangeChange);
  return useView(view.createSpectrogram, spectrogramChecks, { ...props, onTimeRangeChange });
}

/**
 * A canvas with a waveform. It draws without rendering, and moves together with a `<Spectrogram>` of the same clip.
 *
 * @example
 * <Waveform source={analysis} media={audioRef} barWidth={3} />
 */
export function Waveform<F extends string = Feature>(props: WaveformProps<F>): ReactElement {
  const onTimeRangeChange = useStableCallback(props.onTimeRangeChange);
  return useView(view.createWaveform, waveformChecks, { ...props, onTimeRangeChange }, WAVEFORM_ASPECT);
}

/**
 * A canvas with a bar for each value of the newest frame. It draws without rendering.
 *
 * @example
 * <Bars source={analyzer} feature="chroma" />
 */
export function Bars<F extends string = Feature>(props: BarsProps<F>): ReactElement {
  return useView(view.createBars, barsChecks, props);
}
