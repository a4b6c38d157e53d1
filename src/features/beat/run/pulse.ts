/** Whether there is anything to keep time to. The belief always has a likeliest beat, even in silence. */
export interface ActivityStep {
  op: 'activity';
  isTick: Int32Array;
  /** Whether an onset was found. Cleared here. */
  found: Int32Array;
  /** Onsets that are fewer ticks apart count as one. */
  leastGap: number;
  onsetsNeeded: number;
  /** The tracker's period in ticks, and its phase in beats. */
  period: Float32Array;
  phase: Float32Array;
  /** A wall of guitars has few onsets. An accent of this size, so many beats from a beat at most, carries a run on. */
  accent: Float32Array;
  leastAccent: number;
  phaseTolerance: number;
  /** A run of onsets ends after this many beats with neither. */
  longestRest: number;
  state: Int32Array;
  /** 1 while the run is long enough. */
  output: Int32Array;
}

// The places in `ActivityStep.state`.
const ONSETS = 0;
const TICKS_OF_REST = 1;

export function activity(step: ActivityStep): void {
  if (step.isTick[0] === 0) return;
  const { found, period, phase, accent, onsetsNeeded, state, output } = step;
  let onsets = state[ONSETS]!;
  let rest = onsets > 0 ? state[TICKS_OF_REST]! + 1 : 0;
  if (found[0] === 1 && (onsets === 0 || rest >= step.leastGap)) {
    onsets = Math.min(onsets + 1, onsetsNeeded);
    rest = 0;
  }
  found[0] = 0;

  const isOnBeat = Math.abs(phase[0]! - Math.round(phase[0]!)) <= step.phaseTolerance;
  if (onsets === onsetsNeeded && isOnBeat && accent[0]! >= step.leastAccent) rest = 0;
  if (rest > step.longestRest * period[0]!) onsets = 0;

  state[ONSETS] = onsets;
  state[TICKS_OF_REST] = rest;
  output[0] = onsets === onsetsNeeded ? 1 : 0;
}

/** An oscillator that runs on the main frames and is pulled towards the tracker's phase. It never runs backwards. */
export interface PulseStep {
  op: 'pulse';
  isActive: Int32Array;
  /** The tracker's period of the moment in ticks, its phase in beats, and its period over the last seconds. */
  period: Float32Array;
  trackedPhase: Float32Array;
  steadyPeriod: Float32Array;
  periodicity: Float32Array;
  shortestPeriod: number;
  ticksPerFrame: number;
  ticksPerMinute: number;
  /** Ticks from the moment that the tracker's phase describes to the frame's time. */
  ticksBehind: number;
  /** The share of its error that the oscillator makes up in a frame. */
  pull: number;
  minBpm: number;
  maxBpm: number;
  minConfidence: number;
  oscillator: Float64Array;
  beat: Float32Array;
  phase: Float32Array;
  tempo: Float32Array;
  confidence: Float32Array;
}

/** The largest single-precision number under 1. */
const ALMOST_ONE = 1 - 2 ** -24;

export function pulse(step: PulseStep): void {
  const { oscillator, beat, phase, tempo, confidence } = step;
  const period = step.period[0]!;
  const stride = step.ticksPerFrame / period;
  const lead = step.trackedPhase[0]! + step.ticksBehind / period - (oscillator[0]! + stride);
  const error = lead - Math.round(lead);
  const position = oscillator[0]! + Math.max(0, stride + step.pull * error);
  oscillator[0] = position - Math.floor(position);

  const steadyPeriod = step.steadyPeriod[0]!;
  const isActive = step.isActive[0] === 1;
  const periodicity = step.periodicity[Math.round(steadyPeriod) - step.shortestPeriod]!;
  confidence[0] = isActive ? Math.min(Math.max(periodicity, 0), 1) : 0;

  const hasPulse = isActive && confidence[0]! >= step.minConfidence;
  beat[0] = hasPulse && position >= 1 ? 1 : 0;
  phase[0] = hasPulse ? Math.min(oscillator[0]!, ALMOST_ONE) : 0;
  tempo[0] = hasPulse ? Math.min(Math.max(step.ticksPerMinute / steadyPeriod, step.minBpm), step.maxBpm) : 0;
}
