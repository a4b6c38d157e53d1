import type { Row } from '../../plan/matrix.js';
import type { CepstrumSettings } from './options.js';

/** The matrix from compressed bands to `mfcc`, lifter included, its rows in the order of the output. */
export function cepstralRows({ mfcc, mel: { bands } }: CepstrumSettings): Row[] {
  const { scaling, lifter, lifterOffset } = mfcc;
  const rows = Array.from({ length: mfcc.count }, (_, k): Row => {
    const size = scaling === 'none' ? 2 : Math.sqrt((k === 0 && scaling === 'ortho' ? 1 : 2) / bands);
    const lift = lifter ? 1 + (lifter / 2) * Math.sin((Math.PI * (k + lifterOffset)) / lifter) : 1;
    const weightAt = (band: number): number =>
      mfcc.basis?.[k]?.[band] ?? size * Math.cos((Math.PI * k * (band + 0.5)) / bands);
    return { first: 0, weights: Array.from({ length: bands }, (_, band) => lift * weightAt(band)) };
  });
  return mfcc.c0 === 'last' ? [...rows.slice(1), rows[0]!] : rows;
}

/** The column of `mfcc` that holds the log energy, or −1. */
export function energyColumn({ logEnergy, mfcc }: CepstrumSettings): number {
  if (!logEnergy.inMfcc) return -1;
  return mfcc.c0 === 'first' ? 0 : mfcc.count - 1;
}
