/** Fetches the families that a live page uses. */
import type { FamilyOptions } from '../config/resolve.js';
import { MelstreamError } from '../errors.js';
import type { Family } from '../plan/family.js';
import { loaders } from './generated/front-end-loaders.js';
import { type Config, FAMILIES, type FamilyName, type Feature } from './index.js';

/** A classic script that gives a worklet some loops. */
export type ScriptLoader = () => Promise<{ script: string }>;

/** What the build makes of a family's folder. In each list, the families that it builds on come first. */
export interface FamilyDownload {
  families: Family[];
  options: FamilyOptions[];
  scripts: { ops: string[]; load: ScriptLoader }[];
}

type Loaders<T> = Partial<Record<FamilyName, () => Promise<T>>>;

const frontEndLoaders: Loaders<FamilyDownload> = loaders;

/** Presets fill in these families' options whatever the features are. Checking them takes far less code than the family. */
const optionLoaders: Loaders<{ options: FamilyOptions }> = {
  cepstrum: () => import('./cepstrum/options.js'),
  pcen: () => import('./pcen/options.js'),
};

/** A family whose options are given comes too, so that a mistake in them is never passed over. */
export function downloadFamilies(features: readonly Feature[], config: Config): Promise<FamilyDownload[]> {
  // Nearly every feature builds on the spectrum, so it comes with the page: as a download it would cost a third more.
  const names = Object.keys(FAMILIES).filter((name) => name !== 'spectrum') as FamilyName[];
  const downloads = names.flatMap((name) => {
    const listed: { features: Feature[]; options: (keyof Config)[] } = FAMILIES[name];
    if (listed.features.some((feature) => features.includes(feature))) return downloadFamily(name);
    return listed.options.some((key) => key in config) ? downloadOptions(name) : [];
  });
  return Promise.all(downloads);
}

async function downloadFamily(name: FamilyName): Promise<FamilyDownload> {
  const load = frontEndLoaders[name];
  if (load) return download(load);
  // The other families' addresses alone would add half a kilobyte to every page.
  const others: { loaders: Loaders<FamilyDownload> } = await download(() => import('./generated/other-loaders.js'));
  return download(others.loaders[name]!);
}

async function downloadOptions(name: FamilyName): Promise<FamilyDownload> {
  const load = optionLoaders[name];
  if (!load) return downloadFamily(name);
  const [mel, { options }] = await Promise.all([downloadFamily('mel'), download(load)]);
  return { ...mel, options: [...mel.options, options] };
}

export async function downloadScript(load: ScriptLoader): Promise<string> {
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
