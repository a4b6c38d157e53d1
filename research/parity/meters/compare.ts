// npm run parity -- meters FOLDER...
import { join } from 'node:path';
import { analyze } from '../../../src/index.js';
import { readRecording } from '../../../test/support/recordings.js';
import { recordingNames, userFolder } from '../../arguments.js';
import { markdownTable } from '../../bench/format.js';
import { checkEach } from '../../bounds.js';
import { runLibebur128 } from './libebur128.js';

const FEATURES = ['lufsMomentary', 'lufsShortTerm', 'lufsIntegrated', 'loudnessRange', 'truePeak'] as const;
/** The gain of each channel. */
const LAYOUTS = { Mono: [1], Stereo: [1, 0.8], '5.1': [0.7, 0.6, 1, 0.9, 0.4, 0.3] };

/** Each channel is the recording at its own gain, and 37 ms later than the one before. */
function spread(samples: Float32Array, rate: number, gains: number[]): Float32Array[] {
  const delay = Math.round(0.037 * rate);
  return gains.map((gain, channel) => {
    const copy = new Float32Array(samples.length + delay * (gains.length - 1));
    for (let at = 0; at < samples.length; at++) copy[channel * delay + at] = gain * samples[at];
    return copy;
  });
}

/** The reference algorithm of Tech 3342, on short-term values. */
function rangeOf(levels: number[]): number {
  const audible = levels.filter((lufs) => lufs >= -70);
  const meanPower = audible.reduce((sum, lufs) => sum + 10 ** (lufs / 10), 0) / audible.length;
  const sorted = audible.filter((lufs) => lufs >= 10 * Math.log10(meanPower) - 20).sort((a, b) => a - b);
  const percentile = (share: number) => sorted[Math.round((sorted.length - 1) * share)];
  return sorted.length > 0 ? percentile(0.95) - percentile(0.1) : 0;
}

function differences(channels: Float32Array[], rate: number): Record<string, number> {
  const theirs = runLibebur128('measure', channels, rate);
  // Frame k ends after k tenths of a second.
  const hopSize = Math.round(rate / 10);
  const config = { stft: { fftSize: 16, hopSize }, padding: { before: 16, after: hopSize } };
  const ours = analyze(channels, rate, { features: FEATURES, config });
  const worstOf = (values: Float32Array, column: number) =>
    Math.max(0, ...theirs.tenths.map((row, at) => Math.abs(values[at + 1] - row[column])));
  const shortTerms = theirs.tenths.slice(29).map(([, lufs]) => lufs);
  const range = ours.loudnessRange.data.at(-1);
  return {
    momentary: worstOf(ours.lufsMomentary.data, 0),
    shortTerm: worstOf(ours.lufsShortTerm.data, 1),
    integrated: Math.abs(ours.lufsIntegrated.data.at(-1) - theirs.integrated),
    truePeak: Math.abs(Math.max(...ours.truePeak.data) - theirs.truePeak),
    range: Math.abs(range - rangeOf(shortTerms)),
    ownRange: Math.abs(range - theirs.range),
    // If this is 0, the rate of the short-term values is the only cause of the line above.
    ownRangeExplained: Math.abs(theirs.range - rangeOf(shortTerms.filter((_, at) => at % 10 === 0))),
  };
}

const ROWS = {
  momentary: { label: 'Momentary, LU', atMost: 0.05 },
  shortTerm: { label: 'Short-term, LU', atMost: 0.05 },
  integrated: { label: 'Integrated, LU', atMost: 0.05 },
  truePeak: { label: 'True peak, dB', atMost: 0.2 },
  range: { label: 'Range of its short-term values at 10 Hz, LU', atMost: 0.2 },
  ownRange: { label: 'Its own range, LU', atMost: undefined },
  ownRangeExplained: { label: 'Its own range, from that of its short-term values at 1 Hz, LU', atMost: 0.001 },
};

const given = process.argv.slice(2);
const folders = (given.length > 0 ? given : [undefined]).map(userFolder);
const paths = folders.flatMap((folder) => recordingNames(folder).map((name) => join(folder, name)));
const results = Object.values(LAYOUTS).map((): Record<string, number>[] => []);
for (const path of paths) {
  const { samples, rate } = await readRecording(path);
  for (const [at, gains] of Object.values(LAYOUTS).entries()) {
    results[at].push(differences(spread(samples, rate, gains), rate));
  }
}

const header = [`Largest difference from libebur128 in ${paths.length} recordings`, ...Object.keys(LAYOUTS)];
const rows = Object.entries(ROWS).map(([key, { label }]) => [
  label,
  ...results.map((layout) => Math.max(...layout.map((result) => result[key])).toFixed(3)),
]);
console.log(markdownTable([header, ...rows]));
for (const [key, { label, atMost }] of Object.entries(ROWS)) {
  const figures = results.flat().map((result) => result[key]);
  if (atMost !== undefined) checkEach(label, figures, { atMost });
}
