import { warn } from '../config/advice.js';
import { createFrameMaker, type FrameListener, type FrameMaker } from '../features/frame.js';
import type { Feature } from '../features/index.js';
import type { ClipPlan } from '../features/mel/whole-clip.js';
import type { Layout } from '../plan/layout.js';
import { INDEX, type Rhythm, START_TIME } from '../transport/protocol.js';
import { copyRow, type Row } from '../transport/row.js';
import type { SubscribeOptions } from './types.js';

/** One way of taking frames. */
export interface Subscription {
  /** Takes the frame that the row holds. Returns what the listener does. */
  take(row: Row): unknown;
  /** When it has something to do. The rhythm's `index` is no later than the next frame that would call the listener. */
  rhythm(layout: Layout): Rhythm;
}

export function everySeconds(seconds: number, { hopDuration }: Layout): Rhythm {
  return { index: 0, stride: Math.max(1, Math.round(seconds / hopDuration)) };
}

export function eachFrame<F extends Feature>(options: SubscribeOptions, listener: FrameListener<F>): Subscription {
  const { reuse = false, batchSeconds = 0 } = options;
  /** The row that frames are made from. A reused frame is a view of it, so it needs one that no other listener sees. */
  let source: Row | undefined;
  let makeFrame: FrameMaker<F>;
  return {
    rhythm: (layout) => everySeconds(batchSeconds, layout),
    take(row) {
      if (source?.layout !== row.layout) {
        warnOfOmittedSteps(row.layout);
        source = reuse ? copyRow(row) : row;
        makeFrame = createFrameMaker<F>(row.layout, source.columns, reuse, source.stamp.subarray(START_TIME));
      }
      if (reuse) {
        source.stamp.set(row.stamp);
        for (let at = 0; at < row.columns.length; at++) source.columns[at]!.set(row.columns[at]!);
      }
      return listener(makeFrame(row.stamp[INDEX]!));
    },
  };
}

/** For a caller that hands out single frames. A floor moves only the quietest bands; these steps move every value. */
export function warnOfOmittedSteps({ clip }: Layout): void {
  const options = (clip as ClipPlan | undefined)?.options;
  if (!options?.relativeToMax && (options?.normalize ?? 'none') === 'none') return;
  const step = `wholeClip.${options!.relativeToMax ? 'relativeToMax' : 'normalize'}`;
  warn(`Single frames leave out ${step}, so they differ from training. Take windows, or remove it from the config.`);
}
