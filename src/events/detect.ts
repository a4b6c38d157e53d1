import type { Analysis } from '../clip/analyze.js';
import { describe, refuseInput } from '../config/check.js';
import type { Feature } from '../features/index.js';
import { FOLLOW, type Followable } from '../subscriptions/follower.js';
import { detectInClip } from './clip-events.js';
import type { Counted, Detection, FeatureSource } from './detector.js';
import { detectInStream } from './stream-events.js';

/** The events in a source's frames, from this call on. */
export function detect<F extends Feature, Event extends object>(
  source: FeatureSource<F>,
  detection: Detection<F, Event>,
): AsyncIterableIterator<Counted<Event>> {
  assertSource(source);
  assertFeatures(source, detection);
  if (FOLLOW in source) return detectInStream(source as FeatureSource<F> & Followable, detection);
  return detectInClip(source as unknown as Analysis<F>, detection);
}

function assertSource(source: FeatureSource<never>): void {
  if (source?.info?.features && (FOLLOW in source || 'times' in source)) return;
  const remedy =
    source instanceof Promise ? 'Await it first' : 'Pass an analyzer, a reader, an extractor or the result of analyze';
  refuseInput(`The source is ${describe(source)}. ${remedy}.`);
}

function assertFeatures<F extends Feature>(
  { info }: FeatureSource<F>,
  { name, features }: { name: string; features: readonly F[] },
): void {
  const missing = features.filter((feature) => !(feature in info.features));
  if (missing.length === 0) return;
  refuseInput(
    `${name}() needs features that the source lacks. Add ${missing.map(describe).join(', ')} to its features.`,
  );
}
