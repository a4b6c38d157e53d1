import type { FeatureInfo } from '../../plan/layout.js';
import { formatNumber, noteLabel, pitchClassLabel, roundNumbers, type Tick, thinOut } from './ticks.js';

/** What an axis takes from a view's options. */
export interface AxisOptions {
  feature: string;
  axis?: 'linear' | 'log' | 'mel';
  ticks?: 'hz' | 'notes';
  minHz?: number;
  maxHz?: number;
}

/** The axis along a feature's values. Its coordinate is Hz, or the index of a value that has no frequency. */
export interface Axis {
  unit: string;
  /** From 0 at the bottom to 1 at the top. Pixels and labels are both placed by it, so they cannot disagree. */
  position(coordinate: number): number;
  /** `spacing` is the least distance between two, as a fraction of the axis. Notes are spelled to fit `key`. */
  ticks(spacing: number, key: number): Tick[];
  /** A coordinate in words, for the readout. */
  describe(coordinate: number, key: number): string;
}

const WARPS = {
  linear: (hz: number) => hz,
  log: Math.log,
  mel: (hz: number) => Math.log1p(hz / 700),
};

const A4 = { note: 69, hz: 440 };
/** In the order in which they get a label: C, then the rest of its chord, the other naturals, and the black keys. */
const PITCH_CLASS_ORDER = [0, 7, 4, 9, 2, 5, 11, 1, 3, 6, 8, 10];

/** How frequencies are spaced: a constant-Q transform's bins are even on a logarithmic axis. */
export function spacingOf({ feature, axis }: AxisOptions): keyof typeof WARPS {
  return axis ?? (feature === 'cqt' || feature === 'octaveBands' ? 'log' : 'mel');
}

/** Where an axis starts unless `minHz` says otherwise. A logarithm never reaches 0. */
export function axisStartHz(options: AxisOptions): number {
  return spacingOf(options) === 'log' ? 20 : 0;
}

export function createAxis(bands: FeatureInfo, options: AxisOptions): Axis {
  return bands.frequencies ? frequencyAxis(bands, options) : indexAxis(bands, options);
}

function indexAxis(bands: FeatureInfo, options: AxisOptions): Axis {
  const { width } = bands;
  const isChroma = options.feature.startsWith('chroma') && width === PITCH_CLASS_ORDER.length;
  const label = (index: number, key: number): string => (isChroma ? pitchClassLabel(index, key) : String(index));
  const position = (index: number): number => (index + 0.5) / width;
  return {
    unit: '',
    position,
    ticks(spacing, key) {
      const indices = isChroma ? PITCH_CLASS_ORDER : roundNumbers(0, width - 1, Math.max(1, 1.5 * spacing * width));
      const ticks = indices.map((index) => ({ position: position(index), label: label(index, key) }));
      return thinOut(ticks, spacing);
    },
    describe: (index, key) => (isChroma ? label(index, key) : `index ${index}`),
  };
}

function frequencyAxis(bands: FeatureInfo, options: AxisOptions): Axis {
  const { ticks = 'hz', minHz, maxHz } = options;
  const axis = spacingOf(options);
  const edges = bandEdges(bands);
  const low = minHz ?? Math.max(edges[0]!, axisStartHz(options));
  // A new config can leave every band outside the limits that were asked for.
  const top = maxHz ?? edges.at(-1)!;
  const high = top > low ? top : 2 * low;
  const warp = WARPS[axis];
  const position = (hz: number): number => (warp(Math.max(0, hz)) - warp(low)) / (warp(high) - warp(low));
  // Over a short span every axis is nearly linear.
  const isEven = axis === 'linear' || high < 8 * low || (axis === 'mel' && high < 2000);
  return labelFrequencies({ low, high, isEven, position }, ticks);
}

/** An axis on which every value takes the same room, whatever its frequency. */
export function createBandAxis(bands: FeatureInfo, options: AxisOptions): Axis {
  if (!bands.frequencies) return indexAxis(bands, options);
  const { width } = bands;
  const centres = bandCentres(bands);
  const edges = bandEdges(bands);
  // Each band has two straight pieces: from its lower edge to its centre, and on to its upper edge.
  const knots = [...centres.flatMap((centre, band) => [edges[band]!, centre]), edges[width]!];
  const position = (hz: number): number => {
    const above = knots.findIndex((knot) => knot > hz);
    if (above <= 0) return above === 0 ? -1 : 2;
    const within = (hz - knots[above - 1]!) / (knots[above]! - knots[above - 1]!);
    return (above - 1 + within) / (2 * width);
  };
  const low = Math.max(0, edges[0]!);
  const high = edges[width]!;
  const isEven = Math.abs(position((low + high) / 2) - 0.5) < 0.1;
  return labelFrequencies({ low, high, isEven, position }, options.ticks ?? 'hz');
}

interface FrequencySpan {
  low: number;
  high: number;
  /** Whether frequencies are so evenly spaced that their labels should be too. */
  isEven: boolean;
  position(hz: number): number;
}

function labelFrequencies({ low, high, isEven, position }: FrequencySpan, ticks: 'hz' | 'notes'): Axis {
  function hzTicks(spacing: number): Tick[] {
    const frequencies = isEven
      ? roundNumbers(low, high, 1.5 * spacing * (high - low))
      : [1, 2, 5].flatMap((multiple) => [1000, 10000, 100, 10, 1].map((decade) => multiple * decade));
    const label = (hz: number): string => (hz < 1000 ? formatNumber(hz, 5) : `${formatNumber(hz / 1000, 5)}k`);
    return frequencies.map((hz) => ({ position: position(hz), label: label(hz) }));
  }

  function noteTicks(key: number): Tick[] {
    const notes = PITCH_CLASS_ORDER.flatMap((step) => Array.from({ length: 11 }, (_, down) => 132 - 12 * down + step));
    return notes.map((note) => ({
      position: position(A4.hz * 2 ** ((note - A4.note) / 12)),
      label: noteLabel(note, key),
    }));
  }

  return {
    unit: ticks === 'hz' ? 'Hz' : '',
    position,
    ticks: (spacing, key) => thinOut(ticks === 'hz' ? hzTicks(spacing) : noteTicks(key), spacing),
    describe(hz, key) {
      const note = Math.round(A4.note + 12 * Math.log2(hz / A4.hz));
      return `${Math.round(hz)} Hz${ticks === 'notes' && note >= 12 ? ` (${noteLabel(note, key)})` : ''}`;
    },
  };
}

function bandCentres({ frequencies, width }: FeatureInfo): number[] {
  return Array.from({ length: width }, (_, band) => frequencies?.[band] ?? band);
}

/** Band b reaches from edge b to edge b + 1: halfway to each neighbour. */
function bandEdges(bands: FeatureInfo): number[] {
  const centres = bandCentres(bands);
  const [first, last] = [centres[0]!, centres.at(-1)!];
  const lone = Math.max(1, first);
  const below = 2 * first - (centres[1] ?? first + lone);
  const above = 2 * last - (centres.at(-2) ?? last - lone);
  return [...centres, above].map((centre, band) => ((centres[band - 1] ?? below) + centre) / 2);
}

/** The bands that a row of pixels shows: from `first` up to, but not with, `end`. */
export type PixelRow = { first: number; end: number };

/** From the top. A row shows the bands whose centres it holds, or else the band that it lies in. */
export function mapRows(axis: Axis, bands: FeatureInfo, height: number): PixelRow[] {
  const centres = bandCentres(bands).map((centre) => axis.position(centre) * height);
  const edges = bandEdges(bands).map((edge) => axis.position(edge) * height);
  const rows: PixelRow[] = [];
  for (let row = 0, first = 0; row < height; row++) {
    while (centres[first]! < row) first++;
    let end = first;
    while (centres[end]! < row + 1) end++;
    const around = edges[first]! > row + 0.5 ? first - 1 : first;
    rows.push(end > first ? { first, end } : { first: Math.max(0, around), end: Math.min(bands.width, around + 1) });
  }
  return rows.reverse();
}

/** Which of a row's values is the largest. */
export function strongest(values: Float32Array, { first, end }: PixelRow): number {
  let best = first;
  for (let band = first + 1; band < end; band++) if (values[band]! > values[best]!) best = band;
  return best;
}
