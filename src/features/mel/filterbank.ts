import type { Row } from '../../plan/matrix.js';
import type { MelSettings } from './options.js';
import { cornersHz, SCALES } from './scale.js';

type FilterSettings = Pick<MelSettings, 'mel' | 'stft' | 'sampleRate'>;

/** The filters, a row for each band. One that holds no bin has no weights. */
export function melFilters(settings: FilterSettings): Row[] {
  const { weights, bins, bands } = settings.mel;
  if (bins) return Array.from({ length: bands }, (_, band) => ({ first: bins[0] + band, weights: [1] }));
  return weights ? weights.map(withoutOuterZeros) : triangles(settings);
}

function withoutOuterZeros(weights: readonly number[]): Row {
  const first = Math.max(0, weights.findIndex(Boolean));
  return { first, weights: weights.slice(first, weights.findLastIndex(Boolean) + 1) };
}

function triangles({ mel, stft, sampleRate }: FilterSettings): Row[] {
  const lastBin = stft.fftSize >> 1;
  const binHz = mel.lastBinHz / lastBin;
  const snap = {
    hz: undefined,
    mel: undefined,
    nearestBin: (hz: number) => Math.round(hz / binHz),
    floorBin: (hz: number) => Math.floor(((stft.fftSize + 1) * hz) / sampleRate),
  }[mel.triangles];
  // Sides are straight along this axis.
  const warp = SCALES[mel.triangles === 'mel' ? mel.scale : 'linear'].fromHz;
  const binPositions = Array.from({ length: lastBin + 1 }, (_, bin) => (snap ? bin : warp(bin * binHz)));
  const corners = cornersHz(mel);

  let firstBin = mel.firstBin;
  return corners.slice(2).map((upperHz, band) => {
    const [low, peak, high] = corners.slice(band, band + 3).map(snap ?? warp) as [number, number, number];
    const row: Row = { first: 0, weights: [] };
    // The corners rise, so no later band has a bin below this one's.
    while (binPositions[firstBin]! < low) firstBin++;
    for (let bin = firstBin; bin <= lastBin && binPositions[bin]! <= high; bin++) {
      const at = binPositions[bin]!;
      // Rounding can merge a peak with its upper corner. 'floorBin' then loses it, as its reference does.
      const isKeptPeak = at === peak && mel.triangles !== 'floorBin';
      const weight = isKeptPeak ? 1 : at < peak ? (at - low) / (peak - low) : (high - at) / (high - peak);
      if (weight > 0) row.first = bin + 1 - row.weights.push(weight);
    }
    const { norm } = mel;
    if (norm === 'none') return row;
    const size =
      norm === 'area'
        ? (upperHz - corners[band]!) / 2
        : row.weights.reduce((sum, weight) => sum + weight ** norm, 0) ** (1 / norm);
    return { first: row.first, weights: row.weights.map((weight) => weight / size) };
  });
}
