import type { Analysis } from '../clip/analyze.js';
import type { Frame } from '../features/frame.js';
import type { Feature } from '../features/index.js';
import type { Counted, Detection } from './detector.js';

/** The events of a whole clip. Frames are read only as the loop asks for more, so none is ever skipped. */
export async function* detectInClip<F extends Feature, Event extends object>(
  clip: Analysis<F>,
  { features, createDetector, signal }: Detection<F, Event>,
): AsyncIterableIterator<Counted<Event>> {
  const { times, info } = clip;
  const ready: Event[] = [];
  const detector = createDetector({ ...info, firstTime: times[0] ?? 0 }, (event) => ready.push(event));

  for (let index = 0; index <= times.length && !signal?.aborted; index++) {
    if (index < times.length) detector.take(readFrame(clip, features, index));
    else detector.end();
    while (ready.length > 0 && !signal?.aborted) yield { ...ready.shift()!, skipped: 0 };
  }
}

function readFrame<F extends Feature>(clip: Analysis<F>, features: readonly F[], index: number): Frame<F> {
  const frame: Record<string, number | Float32Array> = { index, time: clip.times[index]! };
  for (const feature of features) {
    const { data, shape } = clip[feature];
    const width = shape[1];
    const isScalar = width === 1 && feature !== 'samples';
    frame[feature] = isScalar ? data[index]! : data.subarray(index * width, (index + 1) * width);
  }
  return frame as Frame<F>;
}
