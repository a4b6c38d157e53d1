import type { LoopSet } from '../../engine/kernel.js';
import { SMOOTHER_FLOOR } from '../../engine/limits.js';

/** The mean rise of band levels, in dB, over what they and their neighbours have lately been. */
export interface RiseStep {
  op: 'rise';
  levels: Float32Array;
  /** The largest level among each band's neighbours. */
  nearby: Float32Array;
  /** The largest level of all. */
  loudest: Float32Array;
  /** dB below the loudest band, under which a change is not counted. */
  range: number;
  /** `nearby`, smoothed over the frames before. */
  recent: Float32Array;
  smoothing: number;
  output: Float32Array;
}

function rise({ levels, nearby, loudest, range, recent, smoothing, output }: RiseStep): void {
  // Silence is 0 dB only to within rounding, and must give no rise.
  const floor = Math.max(loudest[0]! - range, 1e-3);
  let sum = 0;
  for (let band = 0; band < levels.length; band++) {
    const before = Math.max(recent[band]!, floor);
    sum += Math.max(0, levels[band]! - before);
    recent[band] = before + smoothing * (nearby[band]! - before);
  }
  output[0] = sum / levels.length;
}

/** 1 when the strength climbs clear of its running mean, otherwise 0. */
export interface TriggerStep {
  op: 'trigger';
  strength: Float32Array;
  threshold: number;
  ratio: number;
  smoothing: number;
  /** Frames that must lie between two onsets. */
  gap: number;
  /** The running mean, the frames still to wait, and whether the last frame was clear of the mean. */
  state: Float64Array;
  output: Float32Array;
}

function trigger({ strength, threshold, ratio, smoothing, gap, state, output }: TriggerStep): void {
  const mean = state[0]!;
  const isClear = strength[0]! > ratio * mean + threshold;
  const starts = isClear && state[2] === 0 && state[1]! <= 0;
  output[0] = +starts;
  state[0] = Math.max(SMOOTHER_FLOOR, mean + smoothing * (strength[0]! - mean));
  state[1] = starts ? gap : state[1]! - 1;
  state[2] = +isClear;
}

export const loops: LoopSet = { js: { rise, trigger } };
