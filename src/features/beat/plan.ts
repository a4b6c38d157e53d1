import { refuse } from '../../config/check.js';
import type { Settings } from '../../config/resolve.js';
import type { Family } from '../../plan/family.js';
import type { Signal, Stage } from '../../plan/graph.js';
import { DEFAULT_THRESHOLD, detectOnsets, novelty } from '../onset/detector.js';
import { smoothingFor } from '../onset/frames.js';
import { FULL_ACCENT, TICK_SECONDS } from './accents.js';
import type { BeatConfig } from './options.js';
import type { ActivityStep, PulseStep } from './run/pulse.js';
import { TICKS_PER_MINUTE, trackBeat } from './tracker.js';

type BeatSettings = Settings & BeatConfig;

/** Two onsets make an interval, and the third shows whether it repeats. */
const ONSETS_NEEDED = 3;
/** Onsets that are closer belong to one event. */
const EVENT_SECONDS = 0.1;
/** An accent carries the pulse on if it is this many root mean squares over the mean, within so much of a beat. */
const CARRYING_ACCENT = 1;
const ON_BEAT = 0.1;
/** The pulse goes on through a rest of two beats. */
const LONGEST_REST_BEATS = 2.5;
/** From an attack to the end of the tick at which its accent peaks, with the mean wait for the next tick. */
const ACCENT_DELAY_SECONDS = 0.029;
/** The time constant with which the phase follows the tracker. */
const PULL_SECONDS = 0.02;

const hopSecondsOf = ({ stft, sampleRate }: Settings): number => stft.hopSize / sampleRate;

const pulse: Stage<PulseStep, BeatSettings> = (graph) => {
  const { minBpm = 55, maxBpm = 215, minConfidence = 0 } = graph.config.beat ?? {};
  if (maxBpm <= minBpm) refuse(`beat.maxBpm (${maxBpm}) is not above beat.minBpm (${minBpm}). Widen the range.`);

  const source = graph.need(novelty);
  const tracker = trackBeat(source, minBpm, maxBpm);
  const { isTick, noveltyAccent, shortestPeriod, periodicity, period, steadyPeriod, phase } = tracker;
  const { output: isActive } = source.graph.add<ActivityStep>({
    op: 'activity',
    isTick,
    found: detectOnsets(source, DEFAULT_THRESHOLD),
    leastGap: EVENT_SECONDS / TICK_SECONDS,
    onsetsNeeded: ONSETS_NEEDED,
    period,
    phase,
    accent: noveltyAccent,
    leastAccent: CARRYING_ACCENT / FULL_ACCENT,
    phaseTolerance: ON_BEAT,
    longestRest: LONGEST_REST_BEATS,
    state: new Int32Array(2),
    output: new Int32Array(1),
  });

  const hopSeconds = hopSecondsOf(graph.config);
  return graph.add<PulseStep>({
    op: 'pulse',
    isActive,
    period,
    trackedPhase: phase,
    steadyPeriod,
    periodicity,
    shortestPeriod,
    ticksPerFrame: hopSeconds / TICK_SECONDS,
    ticksPerMinute: TICKS_PER_MINUTE,
    ticksBehind: (source.lag + ACCENT_DELAY_SECONDS) / TICK_SECONDS,
    pull: smoothingFor(PULL_SECONDS, hopSeconds),
    minBpm,
    maxBpm,
    minConfidence,
    oscillator: new Float64Array(1),
    beat: new Float32Array(1),
    phase: new Float32Array(1),
    tempo: new Float32Array(1),
    confidence: new Float32Array(1),
  });
};

type BeatStage = Stage<Signal, BeatSettings>;

const beat: BeatStage = (graph) => ({ values: graph.need(pulse).beat, lag: hopSecondsOf(graph.config) / 2 });
const beatPhase: BeatStage = (graph) => ({ values: graph.need(pulse).phase });
const tempo: BeatStage = (graph) => ({ values: graph.need(pulse).tempo, unit: 'BPM' });
const beatConfidence: BeatStage = (graph) => ({ values: graph.need(pulse).confidence });

export const family: Family = {
  scalars: { beat, beatPhase, tempo, beatConfidence },
};
