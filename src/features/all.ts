/** Every family at once, for the synchronous calls. A live page takes `load.ts` instead. */
import { review } from '../config/advice.js';
import { assertValid } from '../config/check.js';
import { type KernelChoice, loadKernel } from '../engine/kernel.js';
import { Pipeline } from '../engine/pipeline.js';
import type { Plan } from '../engine/plan.js';
import { type Planned, planFeatures } from '../plan/plan.js';
import { checkFeatures } from './check.js';
import { resolveConfig } from './config.js';
import { allFamilies, allLoops } from './generated/families.js';
import type { Config, Feature, ScalarFeature, VectorFeature } from './index.js';

/** The stage of each feature, by its name. */
export const vectorFeatures: Record<VectorFeature, unknown> = Object.assign(
  {},
  ...allFamilies.map(({ vectors }) => vectors),
);
export const scalarFeatures: Record<ScalarFeature, unknown> = Object.assign(
  {},
  ...allFamilies.map(({ scalars }) => scalars),
);

/** Checks a config, and does all the slow work for it: the plan goes to a pipeline, the layout to its readers. */
export function createPlan(features: readonly Feature[], config: Config | undefined, inputRate: number): Planned {
  assertValid(features, 'features', checkFeatures);
  review(config, features);
  return planFeatures(features, resolveConfig(config, inputRate), allFamilies);
}

export function createPipeline(plan: Plan, kernel?: KernelChoice): Pipeline {
  return new Pipeline(loadKernel(plan, kernel, allLoops));
}
