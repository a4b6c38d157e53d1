/** Fetches the families that a live page uses. */
import { MelstreamError } from '../errors.js';
import type { Family } from '../plan/family.js';
import { loaders } from './generated/loaders.js';
import { type Config, FAMILIES, type Feature } from './index.js';

/** A classic script that gives a worklet the loops of these ops. */
export interface LoopScript {
  text: string;
  ops: string[];
}

/** What the build makes of a family's folder. In each list, the families that it builds on come first. */
export interface FamilyDownload {
  families: Family[];
  scripts: LoopScript[];
}

type DownloadName = keyof typeof loaders;

/** Asks for them all at once. None of them asks for more. */
export function downloadFamilies(features: readonly Feature[], config: Config): Promise<FamilyDownload[]> {
  const names = (Object.keys(loaders) as DownloadName[]).filter((name) => isUsed(name, features, config));
  return Promise.all(names.map((name) => download<FamilyDownload>(loaders[name])));
}

function isUsed(name: DownloadName, features: readonly Feature[], config: Config): boolean {
  const listed: { features: Feature[]; options: (keyof Config)[] } = FAMILIES[name];
  // A family with no features of its own changes those of another, when the config says so.
  if (listed.features.length === 0) return listed.options.some((key) => config[key] !== undefined);
  return listed.features.some((feature) => features.includes(feature));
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
