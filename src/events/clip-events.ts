import type { Analysis } from '../clip/analyze.js';
import type { Frame } from '../features/frame.js';
import type { Feature } from '../features/index.js';
import type { Counted, Detection, Notify } from './detector.js';

/** The events of a whole clip. Frames are read only as the loop asks for more, so none is ever skipped. */
export async function* detectInClip<F extends Feature, Event extends object>(
  clip: Analysis<F>,
  { features, createDetector, signal, finish }: Detection<F, Event>,
): AsyncIterableIterator<Counted<Event>> {
  const { times, info } = clip;
  const ready: Event[] = [];
  const notify: Notify = (callback) => {
    if (!signal?.aborted) callback();
  };
  const detector = createDetector({ ...info, firstTime: times[0] ?? 0 }, (event) => ready.push(event), notify);

  for (let index = 0, isOver = false; !isOver && !signal?.aborted; index++) {
    isOver = index === times.length || finish?.aborted === true;
    if (isOver) detector.end();
    else detector.take(readFrame(clip, features, index));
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
