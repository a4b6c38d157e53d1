import { median, quantile } from '../support/statistics.js';
import { figure, markdownTable } from './format.js';

/** Microseconds per frame in each round, by contender. */
export type Results = Record<string, { warm: number[]; paced: number[] }>;

/** The first's time over the second's, and the goal for it. */
const RATIOS = [
  ['Meyda', 'melstream', '≥ 100'],
  ['transformers.js', 'melstream', '≥ 10'],
  ['pffft-wasm', 'melstream', '≥ 4'],
  ['librosa', 'melstream, analyze', '> 1'],
  ['torchaudio', 'melstream, analyze', '> 1'],
  ['kaldi-native-fbank', 'melstream, analyze', '> 1'],
  ['melstream', 'FFTW', '≤ 2'],
  ['melstream, with PCEN', 'melstream', '≤ 1.5'],
  ['melstream, on silence with PCEN', 'melstream, with PCEN', '≈ 1'],
  ['melstream, from 48 kHz', 'melstream', '≤ 6'],
  ['melstream, from 44.1 kHz', 'melstream', ''],
  ['Meyda', 'melstream, TypeScript kernel', '≥ 15'],
];

/** The median, and half the interquartile range as a share of it. */
function summary(rounds: number[] | undefined): string {
  if (!rounds?.length) return '';
  const spread = (quantile(rounds, 0.75) - quantile(rounds, 0.25)) / 2 / median(rounds);
  return `${figure(median(rounds))} ±${(100 * spread).toFixed(0)}%`;
}

/** Taken round by round, so that a change in the machine's speed meets both sides. */
const ratio = (over: number[], under: number[]) => figure(median(over.map((time, round) => time / under[round])));

export function report(byWorkload: Record<string, Results>): string {
  const workloads = Object.keys(byWorkload);
  const results = Object.values(byWorkload);
  const names = [...new Set(results.flatMap(Object.keys))];
  const times = markdownTable([
    ['µs per frame', ...workloads.flatMap((name) => [`${name}, warm`, 'paced'])],
    ...names.map((name) => [name, ...results.flatMap((one) => [summary(one[name]?.warm), summary(one[name]?.paced)])]),
  ]);
  const ratios = markdownTable([
    ['Warm ratio', 'Goal', ...workloads],
    ...RATIOS.filter(([over, under]) => names.includes(over) && names.includes(under)).map(([over, under, goal]) => [
      `${over} ÷ ${under}`,
      goal,
      ...results.map((one) => (one[over] ? ratio(one[over].warm, one[under].warm) : '')),
    ]),
  ]);
  return `\n${times}\n\n${ratios}`;
}
