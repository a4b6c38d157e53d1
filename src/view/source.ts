import type { Analysis } from '../clip/analyze.js';
import { describe, refuse, refuseInput, suggest } from '../config/check.js';
import type { FrameListener, StreamInfo } from '../features/frame.js';
import type { Feature, VectorFeature } from '../features/index.js';
import type { FeatureInfo } from '../plan/layout.js';
import { History } from './history.js';

/** What a view needs of an analyzer. */
export interface FrameSource<F extends Feature = Feature> {
  /** Becomes a new object before the first frame of a new config. */
  readonly info: Pick<StreamInfo<F>, 'hopDuration' | 'features'>;
  /** Returns the function that ends the subscription. */
  subscribe(listener: FrameListener<F>, options?: { reuse?: boolean }): () => void;
}

export type Source = FrameSource | Analysis;

export function isLive(source: Source): source is FrameSource {
  return 'subscribe' in source;
}

export function checkSource(source: Source): void {
  if (source?.info?.features && (isLive(source) || source.times)) return;
  const remedy = source instanceof Promise ? 'Await it first' : 'Pass an analyzer, or the result of analyze';
  refuseInput(`The source is ${describe(source)}. ${remedy}.`);
}

/** Refuses a feature that the source lacks, or that has no rows to draw. */
export function findBands({ info: { features } }: Source, feature: Feature): FeatureInfo {
  const vectors = Object.entries(features).filter(([, { width, frequencies }]) => width > 1 || frequencies);
  const found = vectors.find(([name]) => name === feature);
  if (found) return found[1];
  const names = vectors.map(([name]) => name);
  const remedy = names.length > 0 ? suggest(String(feature), names) : "Ask the source for one, such as 'logMel'.";
  refuse(`feature is ${describe(feature)}, which is not among the source's vector features. ${remedy}`);
}

export function readClip(analysis: Analysis, feature: VectorFeature): History {
  const { hopDuration, features } = analysis.info;
  const bands = features[feature];
  const { data, shape: [frames, width] = [0, 0] } = analysis[feature] ?? {};
  if (width !== bands.width || data?.length !== frames * width) {
    const remedy = `Give { data, shape: [frames, ${bands.width}] }, as analyze does`;
    refuseInput(`The source's ${feature} does not fit its info. ${remedy}.`);
  }
  const history = new History(bands, Math.max(1, frames) * hopDuration);
  const firstTime = analysis.times[0] ?? 0;
  for (let frame = 0; frame < frames; frame++) {
    history.add(firstTime + frame * hopDuration, hopDuration, data.subarray(frame * width, (frame + 1) * width));
  }
  return history;
}
