import type { Analysis } from '../../clip/analyze.js';
import { describe, refuse, refuseInput, suggest } from '../../config/check.js';
import type { FeatureMatrix, Frame } from '../../features/frame.js';
import type { Feature, ScalarFeature, VectorFeature } from '../../features/index.js';
import type { FeatureInfo } from '../../plan/layout.js';

/** Of the names `F`, those that may be a vector in each frame. Only its source knows what a name of the app's own is. */
export type VectorName<F extends string> = (F & VectorFeature) | Exclude<F, Feature>;
/** Of the names `F`, those that may be a number in each frame. */
export type ScalarName<F extends string> = (F & ScalarFeature) | Exclude<F, Feature>;

/** What a view needs to know of a source's frames. */
interface SourceInfo<F extends string> {
  /** Seconds between frames. */
  hopDuration: number;
  /** For each feature: its width, its unit, and the frequencies of its bands. */
  features: Record<F, FeatureInfo>;
}

/** What a view needs of a live source. An analyzer, a reader and an extractor all have it. `F` may be any names. */
export interface FrameSource<F extends string = Feature> {
  /** What the frames are. It becomes a new object before the first frame of a new config. */
  readonly info: SourceInfo<F>;
  /** Calls the listener with every frame. Returns the function that ends the subscription. */
  subscribe(
    // Without 'index', TypeScript infers no features at all for an argument such as `openReader(data)`.
    listener: (frame: Frame<F & Feature> & { readonly [Name in F | 'index']?: number | Float32Array }) => void,
    options?: {
      /** With true, the listener copies what it keeps, so one frame object may be refilled. */
      reuse?: boolean;
    },
  ): () => void;
}

/** What a view needs of a clip. The results of `analyze` and `analyzeFile` have it. `F` may be any names. */
export type ClipSource<F extends string = Feature> = {
  /** The centre of each frame, in seconds. They must be `info.hopDuration` apart. */
  times: Float64Array;
  /** What the frames are. Views whose sources share this object show the same clip. */
  info: SourceInfo<F>;
} & Record<NoInfer<F>, FeatureMatrix>;

/**
 * The features of a sound that is still being read. A view fills in as it grows. `times` and each matrix are replaced
 * by longer ones, and the old values stay as they were until the last growth.
 */
export type GrowingAnalysis<F extends Feature = Feature> = Analysis<F> & {
  /** Seconds of the whole sound. While it grows, this may be an estimate. */
  readonly duration: number;
  /** False once no more frames will come: the sound was read to its end, or the reading failed or was aborted. */
  readonly isGrowing: boolean;
  /** Calls the listener after frames were added, and when `isGrowing` turns false. Returns the function that ends this. */
  onGrowth(listener: () => void): () => void;
};

export type ViewSource = FrameSource | ClipSource;

export function canGrow(clip: ClipSource): clip is GrowingAnalysis {
  return 'onGrowth' in clip;
}

export function isLive(source: ViewSource): source is FrameSource {
  return 'subscribe' in source;
}

export function hasClosed(source: ViewSource): boolean {
  return 'state' in source && source.state === 'closed';
}

export function checkViewSource(source: ViewSource): void {
  if (source?.info?.features && (isLive(source) || source.times)) return;
  const remedy =
    source instanceof Promise ? 'Await it first' : 'Pass an analyzer, an extractor, or the result of analyze';
  refuseInput(`The source is ${describe(source)}. ${remedy}.`);
}

const isVector = ({ width, frequencies }: FeatureInfo): boolean => width > 1 || frequencies !== undefined;

/** The source's features of one number a frame. */
export function scalarNames({ info }: ViewSource): Feature[] {
  return (Object.keys(info.features) as Feature[]).filter((name) => !isVector(info.features[name]));
}

/** Refuses a feature that the source lacks, or that has no rows to draw. */
export function findBands({ info }: ViewSource, feature: Feature): FeatureInfo {
  const names = (Object.keys(info.features) as Feature[]).filter((name) => isVector(info.features[name]));
  if (names.includes(feature)) return info.features[feature];
  const remedy = names.length > 0 ? suggest(String(feature), names) : "Ask the source for one, such as 'logMel'.";
  refuse(`feature is ${describe(feature)}, which is not among the source's vector features. ${remedy}`);
}

/** Refuses a feature that the source lacks, or that is not one number a frame. */
export function checkScalar(source: ViewSource, feature: Feature, path: string): void {
  const names = scalarNames(source);
  if (names.includes(feature)) return;
  const known = names.length > 0 ? `, or use one of: ${names.join(', ')}` : '';
  const fault = `${path} is ${describe(feature)}, which is not among the source's features of one number a frame`;
  refuse(`${fault}. Add such a feature to the source's features${known}.`);
}
