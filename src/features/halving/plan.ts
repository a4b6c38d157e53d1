/**
 * The stream at half its rate, a quarter, and so on, for features that treat every octave alike. A branch would do
 * the same through the resampler, whose steep filter would hold the bass back by a fifth of a second.
 */
import type { Family } from '../../plan/family.js';
import type { Graph } from '../../plan/graph.js';
import { kaiserWindow } from '../../plan/kaiser.js';
import type { CollectStep, HalfBand, HalveStep, Level } from './run.js';

const ATTENUATION_DB = 100;
/** Of the rate before halving. A filter's length grows without bound as its pass band nears a quarter. */
const WIDEST_PASS_BAND = 0.23;

/** What a feature wants of one level. */
export interface Demand {
  /** How many times the rate is halved. */
  depth: number;
  /** The highest frequency that must pass unchanged. */
  topHz: number;
}

/** The filters that lead down to the deepest demand. Each is as short as the demands beneath it allow. */
export function halvingFilters(demands: readonly Demand[], sampleRate: number): HalfBand[] {
  const deepest = Math.max(...demands.map(({ depth }) => depth));
  return Array.from({ length: deepest }, (_, depth) => {
    const beneath = demands.filter((demand) => demand.depth > depth);
    const topHz = Math.max(...beneath.map((demand) => demand.topHz));
    return halfBand(Math.min(WIDEST_PASS_BAND, (topHz * 2 ** depth) / sampleRate));
  });
}

/** The most samples, at the full rate, by which the end of a level can lie before the end of the stream. */
export function halvingDelay(filters: readonly HalfBand[], depth: number): number {
  return filters.slice(0, depth).reduce((delay, { reach }, above) => delay + reach * 2 ** above, 0);
}

/** Adds the steps that fill the levels. Each keeps as many samples before its fresh ones as `historyAt` says. */
export function addLevels(graph: Graph, filters: readonly HalfBand[], historyAt = (_depth: number) => 0): Level[] {
  const input = graph.plainSamples();
  const createLevel = (depth: number): Level => {
    const history = Math.max(historyAt(depth), filters[depth]?.weights.length ?? 0);
    return emptyLevel(history, Math.ceil(input.length / 2 ** depth));
  };

  const levels = [graph.addToStream<CollectStep>({ op: 'collect', input, output: createLevel(0) }).output];
  for (const [depth, filter] of filters.entries()) {
    const output = createLevel(depth + 1);
    graph.addToStream<HalveStep>({ op: 'halve', input: levels[depth]!, output, ...filter });
    levels.push(output);
  }
  return levels;
}

export function emptyLevel(history: number, longestPiece: number): Level {
  // Sliding at twice the history moves no more samples than have come since, and keeps them in the cache.
  const samples = new Float32Array(2 * history + longestPiece);
  return { samples, history, marks: Int32Array.of(history, history), count: new Float64Array(1) };
}

/** A Kaiser-windowed sinc that is flat up to `passEdge`, a share of the rate, and silent from ½ − `passEdge`. */
function halfBand(passEdge: number): HalfBand {
  const transitionRadians = 2 * Math.PI * (0.5 - 2 * passEdge);
  const taps = (ATTENUATION_DB - 7.95) / (2.285 * transitionRadians);
  const reach = 2 * Math.ceil(taps / 4) + 1;
  const windowAt = kaiserWindow(0.1102 * (ATTENUATION_DB - 8.7));
  const weights = new Float32Array(2 * reach + 2).map((_, at) => {
    const distance = at - (reach + 1);
    if (distance % 2 === 0) return distance === 0 ? 0.5 : 0;
    const sinc = Math.sin((Math.PI * distance) / 2) / (Math.PI * distance);
    return sinc * windowAt(distance / reach);
  });
  return { weights, reach };
}

export const family: Family = {};
