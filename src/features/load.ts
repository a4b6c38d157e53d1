/** Planning for a live page, which downloads only the families that it uses. */
import { review } from '../config/advice.js';
import { assertValid, isA } from '../config/check.js';
import { resolveSettings } from '../config/resolve.js';
import type { Plan } from '../engine/pipeline.js';
import { BUILDS, type BuildName, covers } from '../engine/simd/radices.js';
import type { SpectrumStep, Step } from '../engine/steps.js';
import { type Planned, planFeatures } from '../plan/plan.js';
import { checkConfigKeys } from './check.js';
import { download, downloadFamilies, downloadScript } from './download.js';
import { loaders as engineLoaders } from './generated/engine-loaders.js';
import type { Config, Feature } from './index.js';
import { family as spectrum } from './spectrum/plan.js';

/** What a worklet needs to run a plan. */
export interface LivePlanned extends Planned {
  /** The smallest build of the engine's SIMD loops that covers the plan. */
  engineWasm: string;
}

/** As `createPlan`, with the scripts that the worklet must have before it can run the plan. */
export async function loadAndPlan(
  features: readonly Feature[],
  given: Config | undefined,
  inputRate: number,
): Promise<LivePlanned & { scripts: string[] }> {
  if (given !== undefined) assertValid(given, 'config', checkConfigKeys);
  review(given, features);
  // The caller may change its config while the families load.
  const config = deepCopy(given ?? {});
  const downloads = await downloadFamilies(features, config);
  const families = new Set([spectrum, ...downloads.flatMap(({ families }) => families)]);
  const options = new Set(downloads.flatMap(({ options }) => options));
  const planned = planFeatures(features, resolveSettings(config, inputRate, [...options]), [...families]);

  const steps = stepsOf(planned.plan);
  const offered = downloads.flatMap(({ scripts }) => scripts);
  const used = offered.filter(({ ops }) => steps.some(({ op }) => ops.includes(op)));
  const loading = used.map(({ load }) => downloadScript(load));
  if (planned.plan.lookAhead) loading.push(downloadScript(() => import('./generated/look-ahead-script.js')));
  if (planned.plan.hasPlainStream) loading.push(downloadScript(() => import('./generated/plain-stream-script.js')));
  if (steps.some(lacksSimdLoop)) loading.push(loadFallbackScript());
  const [{ wasmText }, ...scripts] = await Promise.all([download(engineLoaders[smallestBuild(steps)]), ...loading]);
  return { ...planned, engineWasm: wasmText, scripts };
}

/** The script that lets a worklet run without WebAssembly. */
export function loadFallbackScript(): Promise<string> {
  return downloadScript(() => import('./generated/fallback-script.js'));
}

function stepsOf({ resampler, streamSteps, steps, branches }: Plan): Step[] {
  const resampling = resampler ? [resampler.step] : [];
  return [...resampling, ...streamSteps, ...steps, ...branches.flatMap(stepsOf)];
}

function smallestBuild(steps: readonly Step[]): BuildName {
  const transforms = steps.flatMap((step) => (step as SpectrumStep).lanes ?? []);
  const names = Object.keys(BUILDS) as BuildName[];
  return names.find((name) => transforms.every(({ radices }) => covers(BUILDS[name], radices)))!;
}

function lacksSimdLoop(step: Step): boolean {
  return step.op === 'interpolate' || (step.op === 'spectrum' && !(step as SpectrumStep).lanes);
}

/** Copies plain objects and arrays, without their `undefined` fields. Other values stay, for the checks to name. */
function deepCopy<T>(value: T): T {
  if (Array.isArray(value)) return value.map(deepCopy) as T;
  if (!isA('Object', value)) return value;
  const fields = Object.entries(value as object).filter(([, field]) => field !== undefined);
  return Object.fromEntries(fields.map(([key, field]) => [key, deepCopy(field)])) as T;
}
