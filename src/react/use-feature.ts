import { useEffect, useState } from 'react';
import { assertValid, fields, number, oneOf } from '../config/check.js';
import type { Frame } from '../features/frame.js';
import type { Feature } from '../features/index.js';
import { Pacer } from '../view/common/pacer.js';
import { type FrameSource, hasClosed } from '../view/common/view-source.js';

/** The options of `useFeature`. */
export interface UseFeatureOptions {
  /** About how many times a second the component may render, 1 to 240. Default 10. */
  frameRate?: number;
}

const DEFAULT_FRAME_RATE = 10;

const checkOptions = fields<UseFeatureOptions>({ frameRate: number(1, 240) });

/**
 * A feature's newest value, for display. It is `undefined` without a source, and until the first frame. The frames
 * between two renders are passed over, so to catch every onset or beat, subscribe in an effect instead.
 *
 * @example
 * const pitch = useFeature(analyzer, 'pitch');
 * return <p>{pitch ? `${pitch.toFixed(1)} Hz` : 'No pitch'}</p>;
 */
export function useFeature<F extends Feature, Name extends F>(
  source: FrameSource<F> | null | undefined,
  feature: Name,
  options: UseFeatureOptions = {},
): Frame<Name>[Name] | undefined {
  assertValid(options, '', checkOptions);
  const { frameRate = DEFAULT_FRAME_RATE } = options;
  const [shown, setShown] = useState<{ source: unknown; feature: Name; value: unknown }>();

  useEffect(() => {
    if (!source) return;
    return watch(source as FrameSource, feature, 1 / frameRate, (value) => setShown({ source, feature, value }));
  }, [source, feature, frameRate]);

  const isCurrent = shown !== undefined && shown.source === source && shown.feature === feature;
  return isCurrent ? (shown.value as Frame<Name>[Name]) : undefined;
}

/** Calls `show` with the newest value about every `seconds`, if it has changed. Returns the function that ends that. */
function watch(source: FrameSource, feature: Feature, seconds: number, show: (value: unknown) => void): () => void {
  assertValid(feature, 'feature', oneOf(...Object.keys(source.info.features)));
  if (hasClosed(source)) return () => {};
  let newest: number | Float32Array | undefined;
  let shown: typeof newest;
  const pacer = new Pacer(source, () => {
    pacer.onDraw(seconds);
    if (Object.is(newest, shown)) return;
    shown = newest;
    show(newest);
  });
  pacer.start((frame) => {
    const value = frame[feature];
    newest = typeof value === 'number' ? value : value.slice();
    return true;
  });
  return () => pacer.stop();
}
