import type { Analysis } from '../../clip/analyze.js';
import { describe, refuse, refuseInput, suggest } from '../../config/check.js';
import type { FrameListener, StreamInfo } from '../../features/frame.js';
import type { Feature } from '../../features/index.js';
import type { FeatureInfo } from '../../plan/layout.js';

/** What a view needs of a live source. An analyzer, a reader and an extractor all have it. */
export interface FrameSource<F extends Feature = Feature> {
  /** What the frames are. It becomes a new object before the first frame of a new config. */
  readonly info: Pick<StreamInfo<F>, 'hopDuration' | 'features'>;
  /** Calls the listener with every frame. Returns the function that ends the subscription. */
  subscribe(
    listener: FrameListener<F>,
    options?: {
      /** With true, the listener copies what it keeps, so one frame object may be refilled. */
      reuse?: boolean;
    },
  ): () => void;
}

export type ViewSource = FrameSource | Analysis;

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
