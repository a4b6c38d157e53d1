/** Planning for a live page, which downloads only the families that it uses. */
import { assertValid, isA } from '../config/check.js';
import { type FamilyOptions, resolveSettings } from '../config/resolve.js';
import { MelstreamError } from '../errors.js';
import type { Family } from '../plan/family.js';
import { type Planned, planFeatures } from '../plan/plan.js';
import { checkConfigKeys } from './check.js';
import { loaders } from './generated/loaders.js';
import { type Config, FAMILIES, type FamilyName, type Feature } from './index.js';

/** What the build makes of a family's folder. */
interface FamilyDownload {
  family: Family;
  /** Its options, after those of the families that it builds on. */
  options: FamilyOptions[];
  /** The scripts that give a worklet its loops, and theirs. */
  scripts: string[];
}

/** As `createPlan`, with the scripts that the worklet must have before it can run the plan. */
export async function loadAndPlan(
  features: readonly Feature[],
  given: Config | undefined,
  inputRate: number,
): Promise<Planned & { scripts: string[] }> {
  if (given !== undefined) assertValid(given, 'config', checkConfigKeys);
  // The caller may change its config while the families load.
  const config = deepCopy(given ?? {});
  const downloads = await Promise.all(familiesInUse(features, config).map(download));
  const options = new Set(downloads.flatMap(({ options }) => options));
  const scripts = new Set(downloads.flatMap(({ scripts }) => scripts));
  const families = downloads.map(({ family }) => family);
  const settings = resolveSettings(config, inputRate, [...options]);
  return { ...planFeatures(features, settings, families), scripts: [...scripts] };
}

/** A family whose options are given counts too, so that a mistake in them is never passed over. */
function familiesInUse(features: readonly Feature[], config: Config): FamilyName[] {
  const names = Object.keys(FAMILIES) as FamilyName[];
  return names.filter((name) => {
    const listed: { features: Feature[]; options: (keyof Config)[] } = FAMILIES[name];
    return listed.features.some((feature) => features.includes(feature)) || listed.options.some((key) => key in config);
  });
}

async function download(name: FamilyName): Promise<FamilyDownload> {
  try {
    return await loaders[name]();
  } catch (cause) {
    const message = `The code of the ${name} features did not load (${cause}). Check the network, and that all of the app's scripts are served.`;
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
