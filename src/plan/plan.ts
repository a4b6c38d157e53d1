import type { Settings } from '../config/resolve.js';
import type { LookAheadPlan, Plan } from '../engine/plan.js';
import type { Family } from './family.js';
import { Graph, type Signal, type Stage } from './graph.js';
import { frameCentre, planIntake } from './intake.js';
import type { Column, Layout } from './layout.js';

/** The plan goes to a `Pipeline`, and the layout to the readers of its frames. */
export interface Planned {
  plan: Plan;
  layout: Layout;
}

/** Does all the slow work for these features. `families` must have them, and `settings` those families' options. */
export function planFeatures(features: readonly string[], settings: Settings, families: readonly Family[]): Planned {
  const stages: Record<string, Stage> = {};
  for (const { vectors, scalars, hidden } of families) Object.assign(stages, vectors, scalars, hidden);

  const intake = planIntake(settings);
  const graph = new Graph(settings, intake.framing.samples);
  for (const family of families) family.prepare?.(graph as Graph<never>);
  const signals = new Map<string, Signal>();
  const include = (name: string): void => {
    const signal = graph.need(stages[name]!);
    signals.set(name, signal);
    if (signal.derivative) include(signal.derivative.of);
  };
  for (const name of features) include(name);

  const described: Pick<Layout, 'clip' | 'emptyBands'> = { clip: undefined, emptyBands: [] };
  for (const family of families) Object.assign(described, family.describe?.(graph as Graph<never>, signals));
  for (const name of described.clip?.columns ?? []) include(name);

  const plan: Plan = {
    ...graph.toPlan(intake),
    outputs: [...signals.values()].map((signal) => signal.values),
    lookAhead: planLookAhead(settings, signals),
  };
  const columns = [...signals].map(
    ([name, { values, unit = '', lag = 0, frequencies }]): Column => ({
      name,
      scalar: families.some(({ scalars = {} }) => name in scalars),
      hidden: !features.includes(name),
      width: values.length,
      unit,
      lag,
      frequencies,
    }),
  );
  return { plan, layout: { columns, ...describeTiming(settings, plan), ...described } };
}

function describeTiming(settings: Settings, plan: Plan): Omit<Layout, 'columns' | 'clip' | 'emptyBands'> {
  const { inputRate, sampleRate, stft, padding } = settings;
  const centre = frameCentre(settings);
  const samplesAhead = plan.framing.reach - centre + (plan.lookAhead?.frames ?? 0) * stft.hopSize;
  return {
    inputRate,
    sampleRate,
    firstTime: (centre - padding.before - padding.silence) / sampleRate,
    hopDuration: stft.hopSize / sampleRate,
    latency: samplesAhead / sampleRate + (plan.resampler?.delaySeconds ?? 0),
  };
}

function planLookAhead(settings: Settings, signals: Map<string, Signal>): LookAheadPlan | undefined {
  const names = [...signals.keys()];
  const derivatives = [...signals.values()].map(
    ({ derivative }) => derivative && { source: names.indexOf(derivative.of), order: derivative.order },
  );
  const order = Math.max(...derivatives.map((derivative) => derivative?.order ?? 0));
  if (order === 0) return undefined;
  const { delta } = settings;
  // Regression takes a second delta as the slope of the slopes, which reaches twice as far.
  const frames = (delta.width >> 1) * (delta.method === 'savitzkyGolay' ? 1 : order);
  return { delta, derivatives, frames };
}
