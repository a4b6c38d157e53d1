import { checkBound, checkEach } from '../bounds.js';
import { markdownTable, medianRatio, ratio, summary } from './format.js';

/** Microseconds per frame in each round, by contender. */
export type Results = Record<string, { warm: number[]; paced: number[] }>;

/** The first's time over the second's, when warm unless it says otherwise. */
const RATIOS = [
  ['Meyda', 'melstream'],
  ['transformers.js', 'melstream'],
  ['pffft-wasm', 'melstream'],
  ['pffft-wasm, from 48 kHz', 'melstream, from 48 kHz'],
  ['pffft-wasm, from 48 kHz', 'melstream, from 48 kHz', 'paced'],
  ['librosa', 'melstream, analyze'],
  ['torchaudio', 'melstream, analyze'],
  ['kaldi-native-fbank', 'melstream, analyze'],
  ['melstream', 'FFTW'],
  ['melstream, with PCEN', 'melstream'],
  ['melstream, on silence with PCEN', 'melstream, with PCEN'],
  ['melstream, from 48 kHz', 'melstream'],
  ['melstream, from 44.1 kHz', 'melstream'],
  ['Meyda', 'melstream, TypeScript kernel'],
];

export function report(byWorkload: Record<string, Results>): string {
  const workloads = Object.keys(byWorkload);
  const results = Object.values(byWorkload);
  const names = [...new Set(results.flatMap(Object.keys))];
  const times = markdownTable([
    ['µs per frame', ...workloads.flatMap((name) => [`${name}, warm`, 'paced'])],
    ...names.map((name) => [name, ...results.flatMap((one) => [summary(one[name]?.warm), summary(one[name]?.paced)])]),
  ]);
  const raced = RATIOS.filter(([over, under]) => names.includes(over) && names.includes(under));
  if (raced.length === 0) return `\n${times}`;
  const ratios = markdownTable([
    ['Ratio', ...workloads],
    ...raced.map(([over, under, mode = 'warm']) => [
      `${over} ÷ ${under}, ${mode}`,
      ...results.map((one) => (one[over]?.[mode].length ? ratio(one[over][mode], one[under][mode]) : '')),
    ]),
  ]);
  return `\n${times}\n\n${ratios}`;
}

/** Every contender was timed, and melstream is faster, when warm, than each peer that does the same work. */
export function checkResults(workload: string, results: Results): void {
  const times = Object.values(results).flatMap(({ warm }) => warm);
  checkEach(`${workload}: µs per frame`, times, { atLeast: 0 });
  for (const [peer, ours, mode] of RATIOS) {
    const isRace = !peer.startsWith('melstream') && mode !== 'paced';
    if (!isRace || !results[peer] || !results[ours]) continue;
    checkBound(`${workload}: ${peer} ÷ ${ours}`, medianRatio(results[peer].warm, results[ours].warm), { atLeast: 1 });
  }
}
