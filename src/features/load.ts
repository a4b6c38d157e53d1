/** Planning for a live page, which downloads only the families that it uses. */
import { review } from '../config/advice.js';
import { assertValid, isA } from '../config/check.js';
import { type FamilyOptions, resolveSettings } from '../config/resolve.js';
import type { Plan } from '../engine/pipeline.js';
import { BUILDS, type BuildName, covers } from '../engine/simd/radices.js';
import type { SpectrumStep, Step } from '../engine/steps.js';
import { MelstreamError } from '../errors.js';
import type { Family } from '../plan/family.js';
import { type Planned, planFeatures } from '../plan/plan.js';
import { checkConfigKeys } from './check.js';
import { engineLoaders, loaders } from './generated/loaders.js';
import { type Config, FAMILIES, type FamilyName, type Feature } from './index.js';
import { family as spectrum } from './spectrum/plan.js';

/** A classic script that gives a worklet some loops. */
type ScriptLoader = () => Promise<{ script: string }>;

/** What the build makes of a family's folder. In each list, the families that it builds on come first. */
interface FamilyDownload {
  families: Family[];
  options: FamilyOptions[];
  scripts: { ops: string[]; load: ScriptLoader }[];
}

/** As `createPlan`, with the scripts that the worklet must have before it can run the plan. */
export async function loadAndPlan(
  features: readonly Feature[],
  given: Config | undefined,
  inputRate: number,
): Promise<Planned & { scripts: string[] }> {
  if (given !== undefined) assertValid(given, 'config', checkConfigKeys);
  review(given, features);
  // The caller may change its config while the families load.
  const config = deepCopy(given ?? {});
  const downloads = await Promise.all(
    familiesInUse(features, config).map((name) => download<FamilyDownload>(loaders[name])),
  );
  // Nearly every feature builds on the spectrum, so it comes with the page: as a download it would cost a third more.
  const families = new Set([spectrum, ...downloads.flatMap(({ families }) => families)]);
  const options = new Set(downloads.flatMap(({ options }) => options));
  const planned = planFeatures(features, resolveSettings(config, inputRate, [...options]), [...families]);

  const steps = stepsOf(planned.plan);
  const offered = downloads.flatMap(({ scripts }) => scripts);
  const used = offered.filter(({ ops }) => steps.some(({ op }) => ops.includes(op)));
  const loading = used.map(({ load }) => downloadScript(load));
  loading.unshift(downloadScript(engineLoaders[smallestBuild(steps)]));
  if (steps.some(lacksSimdLoop)) loading.push(loadFallbackScript());
  return { ...planned, scripts: await Promise.all(loading) };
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

/** A family whose options are given counts too, so that a mistake in them is never passed over. */
function familiesInUse(features: readonly Feature[], config: Config): FamilyName[] {
  const names = Object.keys(FAMILIES) as FamilyName[];
  return names.filter((name) => {
    const listed: { features: Feature[]; options: (keyof Config)[] } = FAMILIES[name];
    return listed.features.some((feature) => features.includes(feature)) || listed.options.some((key) => key in config);
  });
}

async function downloadScript(load: ScriptLoader): Promise<string> {
  const { script } = await download(load);
  return script;
}

/** Runs an `import()`, and explains its failure. */
export async function download<T>(load: () => Promise<T>): Promise<T> {
  try {
    return await load();
  } catch (cause) {
    const message = `A part of melstream did not load (${cause}). Check the network, and that all of the app's scripts are served.`;
    throw new MelstreamError('download-failed', message, { cause });
  }
}

/** Copies plain objects and arrays, without their `undefined` fields. Other values stay, for the checks to name. */
function deepCopy<T>(value: T): T {
  if (Array.isArray(value)) return value.map(deepCopy) as T;
  if (!isA('Object', value)) return value;
  const fields = Object.entries(value as object).filter(([, field]) => field !== undefined);
  return Object.fromEntries(fields.map(([key, field]) => [key, deepCopy(field)])) as T;
}
