import { refuseInput } from '../../config/check.js';
import type { Feature } from '../../features/index.js';
import type { ClipSource } from '../common/view-source.js';
import { keepLargest, type Merge } from './merge.js';
import { Overview } from './overview.js';
import type { Gauge, Track } from './timeline.js';

/** However long the clip, an overview has about this many blocks at most: 8 MB for 128 bands. */
const MAX_BLOCKS = 16384;

/** One pass through a clip, which may be made in steps. It yields the overviews and the scale that a picture needs. */
export class Survey {
  /** How many frames it has been through. */
  frames = 0;
  readonly track: Track;
  readonly vector: Overview;
  /** In the order of the track's. */
  readonly scalars: Overview[];
  readonly gauge: Gauge;
  readonly blockFrames: number;
  readonly #expectedFrames: number;

  /** Refuses a clip whose matrices do not fit its info. */
  constructor(clip: ClipSource, track: Track, expectedFrames: number) {
    this.track = track;
    this.#expectedFrames = expectedFrames;
    this.blockFrames = Math.max(1, Math.ceil(expectedFrames / MAX_BLOCKS));
    const open = (name: Feature, merge: Merge): Overview => {
      checkMatrix(clip, name, countFrames(clip, track));
      return new Overview(() => clip[name].data, clip.info.features[name].width, this.blockFrames, merge);
    };
    this.vector = open(track.feature, track.merge);
    this.scalars = track.scalars.map((name) => open(name, keepLargest));
    this.gauge = track.createGauge(clip.info.features[track.feature]);
  }

  /** Goes on towards frame `end`, through about `maxValues` values at most. */
  advance(end: number, maxValues: number): void {
    const { blockFrames } = this;
    const before = this.frames;
    const blocks = Math.ceil(maxValues / this.vector.width / blockFrames);
    const frames = Math.min(end, before + blocks * blockFrames);
    if (frames <= before) return;
    this.frames = frames;
    for (const overview of [this.vector, ...this.scalars]) overview.extend(frames, this.#expectedFrames);
    const merged = new Float32Array(this.vector.width);
    for (let first = before - (before % blockFrames); first < frames; first += blockFrames) {
      const isCutShort = first + blockFrames > frames && frames < end;
      // The gauge of a clip forgets nothing, so the time does not matter.
      if (!isCutShort) this.gauge.measure(0, this.vector.read(first, Math.min(frames, first + blockFrames), merged));
    }
  }
}

export function countFrames(clip: ClipSource, { feature }: Track): number {
  return clip[feature]?.shape?.[0] ?? 0;
}

function checkMatrix(clip: ClipSource, name: Feature, frames: number): void {
  const { width } = clip.info.features[name];
  const { data, shape } = clip[name] ?? {};
  if (shape?.[1] === width && data?.length === frames * width) return;
  const remedy = `Give { data, shape: [frames, ${width}] }, as analyze does`;
  refuseInput(`The source's ${name} does not fit its info. ${remedy}.`);
}
