import { type Check, describe, listOf, oneOf, refuse, suggest } from '../config/check.js';
import { type ResolvedConfig, resolveConfig } from '../config/resolve.js';
import type { Config } from '../config/types.js';
import { deltaLookAhead, planDeltas } from './deltas.js';
import { type Feature, scalarFeatures, vectorFeatures } from './features/index.js';
import { compressedBands } from './features/log-mel.js';
import { filters } from './features/mel.js';
import type { FramingPlan } from './framer.js';
import { Graph, type Signal, type Stage } from './graph.js';
import type { Layout } from './layout.js';
import type { LookAheadPlan } from './look-ahead.js';
import { BLOCK_SIZE, type Plan } from './pipeline.js';
import { planResampler } from './resampler.js';
import { planWholeClip } from './whole-clip.js';

const FEATURES: Record<Feature, Stage> = { ...vectorFeatures, ...scalarFeatures };
const STAGES: Record<string, Stage> = { ...FEATURES, compressedBands };

export const checkKernel: Check = oneOf('auto', 'simd', 'js');

export const checkFeatures: Check = listOf(
  (name, path) => {
    if (typeof name === 'string' && Object.hasOwn(FEATURES, name)) return;
    refuse(`${path} is ${describe(name)}, which is no feature. ${suggest(String(name), Object.keys(FEATURES))}`);
  },
  1,
  100,
);

/** Checks a config, and does all the slow work for it: the plan goes to a `Pipeline`, the layout to its readers. */
export function createPlan(
  features: readonly Feature[],
  given: Config | undefined,
  inputRate: number,
): { plan: Plan; layout: Layout } {
  checkFeatures(features, 'features');
  const config = resolveConfig(given, inputRate);
  const { sampleRate, input, stft, padding } = config;
  const framing = planFraming(config);
  const { samples } = framing;
  const resampler = sampleRate === inputRate ? undefined : planResampler(inputRate, sampleRate, BLOCK_SIZE, samples);

  const graph = new Graph(config, samples);
  const signals = new Map<string, Signal>();
  const include = (name: string): void => {
    const signal = graph.need(STAGES[name]!);
    signals.set(name, signal);
    if (signal.derivative) include(signal.derivative.of);
  };
  for (const name of features) include(name);
  const clip = planWholeClip(config, signals);
  for (const name of clip?.columns ?? []) include(name);
  const lookAhead = planLookAhead(config, signals);

  const plan: Plan = {
    inputRate,
    sampleRate,
    admit: { op: 'admit', samples: resampler?.step.input ?? samples, scale: input.scale, badCount: new Int32Array(1) },
    resampler,
    emphasis: input.preEmphasis
      ? [{ op: 'emphasize', samples, coefficient: input.preEmphasis, previous: new Float32Array(1) }]
      : [],
    framing,
    steps: graph.steps,
    outputs: [...signals.values()].map((signal) => signal.values),
    lookAhead,
  };

  const centre = stft.windowStart + stft.windowSize / 2;
  const samplesAhead = stft.frameSize - centre + Math.max(0, -padding.after) + (lookAhead?.frames ?? 0) * stft.hopSize;
  const layout: Layout = {
    columns: [...signals].map(([name, { values, unit = '', frequencies }]) => ({
      name,
      scalar: name in scalarFeatures,
      hidden: !features.includes(name as Feature),
      width: values.length,
      unit,
      frequencies,
    })),
    inputRate,
    sampleRate,
    firstTime: (centre - padding.before - padding.silence) / sampleRate,
    hopDuration: stft.hopSize / sampleRate,
    latency: samplesAhead / sampleRate + (resampler ? (resampler.step.taps - resampler.lead) / inputRate : 0),
    emptyBands: graph.find(filters)?.flatMap((row, band) => (row.weights.length > 0 ? [] : [band])) ?? [],
    clip,
  };
  return { plan, layout };
}

function planFraming({ stft, padding, sampleRate, inputRate }: ResolvedConfig): FramingPlan {
  const { frameSize, fftSize, hopSize } = stft;
  // Often enough to stay in the first-level cache; seldom enough that moving the live samples costs little.
  const slack = Math.max(2048, 2 * frameSize);
  const held = frameSize + 2 * Math.max(0, padding.before) + Math.abs(padding.after) + padding.silence;
  const block = Math.ceil(BLOCK_SIZE * Math.max(1, sampleRate / inputRate));
  // The SIMD FFT reads a full `fftSize`, under zero weights where the frame is shorter.
  return { ...padding, frameSize, hopSize, slack, samples: new Float32Array(slack + held + block + fftSize) };
}

function planLookAhead(config: ResolvedConfig, signals: Map<string, Signal>): LookAheadPlan | undefined {
  const names = [...signals.keys()];
  const derivatives = [...signals.values()].map(
    ({ derivative }) => derivative && { source: names.indexOf(derivative.of), order: derivative.order },
  );
  const order = Math.max(...derivatives.map((derivative) => derivative?.order ?? 0));
  if (order === 0) return undefined;
  const deltas = planDeltas(config.delta);
  return { deltas, derivatives, frames: deltaLookAhead(deltas, order) };
}
