import type { Signal } from '../../plan/graph.js';
import type { ClipSteps } from '../../plan/layout.js';
import type { MelSettings } from './options.js';
import { affineTerms } from './statistics.js';

/** The steps of `config.wholeClip`, as plain data. `src/clip/whole-clip.ts` applies them. */
export interface ClipPlan extends ClipSteps {
  /** The column that holds the compressed bands as they were before any floor or statistics. */
  bandsColumn: string;
  options: MelSettings['wholeClip'];
  logMel: { firstBand: number; scale: Float32Array; shift: Float32Array } | undefined;
  mfcc: CepstralMap | undefined;
  delta: MelSettings['delta'];
  derivatives: { name: string; of: string; order: number }[];
}

/** How `mfcc` follows from the compressed bands. */
export interface CepstralMap {
  /** For each band, how a change in it moves each column. */
  responses: Float64Array[];
  /** The columns where all bands are 0. */
  shift: Float32Array;
  /** The column that holds the log energy, and owes nothing to the bands; or −1. */
  energyColumn: number;
}

/** The signal of `mfcc`. */
export interface Cepstrum extends Signal {
  map(): CepstralMap;
}

export function planWholeClip(config: MelSettings, signals: ReadonlyMap<string, Signal>): ClipPlan | undefined {
  const { wholeClip: options, normalize: stored, logEnergy } = config;
  const widthOf = (name: string): number => signals.get(name)!.values.length;
  const floorsLogMel = signals.has('logMel') && (options.logMelRange !== undefined || options.relativeToMax);
  const floorsMfcc = signals.has('mfcc') && (options.mfccRange !== undefined || options.relativeToMax);
  const changed = Object.entries({ logMel: floorsLogMel, mfcc: floorsMfcc })
    .filter(([name, floored]) => floored || (signals.has(name) && options.normalize !== 'none'))
    .map(([name]) => name);
  if (changed.length === 0) return undefined;

  const derivatives = [...signals].flatMap(([name, { derivative }]) =>
    derivative && changed.includes(derivative.of) ? [{ name, ...derivative }] : [],
  );
  const logMelIsBands = signals.has('logMel') && !stored.logMel && logEnergy.inLogMel === 'none';
  const bandsColumn = logMelIsBands ? 'logMel' : 'compressedBands';
  const columns = [...changed, ...derivatives.map(({ name }) => name)];
  if ((floorsLogMel || floorsMfcc) && !columns.includes(bandsColumn)) columns.push(bandsColumn);
  return {
    columns,
    bandsColumn,
    options,
    logMel: floorsLogMel
      ? { firstBand: logEnergy.inLogMel === 'first' ? 1 : 0, ...affineTerms(stored.logMel ?? {}, widthOf('logMel')) }
      : undefined,
    mfcc: floorsMfcc ? (signals.get('mfcc') as Cepstrum).map() : undefined,
    delta: config.delta,
    derivatives,
  };
}
