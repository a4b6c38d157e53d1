// npm run bench -- music [--rounds 41] [--baseline OTHER_BUILD/dist/index.js]
// The music features beside pitchy and aubio, in CPU time for each hop of the music workload.
import assert from 'node:assert/strict';
import { cpus } from 'node:os';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import * as melstream from '../../dist/index.js';
import { hzOf, playPattern, stringTone } from '../../test/reference/music/synthesis.js';
import { range } from '../../test/support/plain-dsp.js';
import { noise } from '../../test/support/signals.js';
import { median } from '../../test/support/statistics.js';
import { userFile, wholeNumber } from '../arguments.js';
import { checkEach } from '../bounds.js';
import { markdownTable, medianRatio, ratio, summary } from './format.js';
import { importPeer } from './peers.js';
import { configOf, WORKLOADS } from './workloads.js';

const WORKLOAD = WORKLOADS.find(({ name }) => name === 'music');
const { rate, fftSize, hopSize } = WORKLOAD;
const BLOCK = 128;
/** The sounds loop, and this many seconds are a whole number of hops and of beats. */
const LOOP_SECONDS = 1.6;
const BPM = 150;
const NOTE_HZ = hzOf(45);
const WARM_UP_ROUNDS = 25;
/** Each peer, and the row of ours that must be faster. */
const RIVALS = { pitchy: '`pitch`', "aubio's tempo, in WebAssembly": '`tempo` and `beat`' };

/** Those that every release has. */
const MUSIC_FEATURES = `pitch pitchConfidence note onsetStrength onset beat beatPhase tempo beatConfidence chroma cqt
  chromaCqt key keyConfidence chord chordConfidence octaveBands`.split(/\s+/);

/** Analyses one loop of a sound. It returns the last pitch or tempo, so that it can be checked. */
type Run = () => number;

function blocksOf(samples: Float32Array, size: number, step = size) {
  const looped = Float32Array.from([...samples, ...samples.subarray(0, size)]);
  return range(samples.length / step).map((block) => looped.subarray(block * step, block * step + size));
}

function extracting(library, features: string[], samples: Float32Array): Run {
  const extractor = library.createExtractor({ inputRate: rate, features, config: configOf(WORKLOAD), reuse: true });
  const blocks = blocksOf(samples, BLOCK);
  let latest: object;
  const keep = (frame) => {
    latest = frame;
  };
  return () => {
    for (let block = 0; block < blocks.length; block++) extractor.push(blocks[block], keep);
    return latest[features[0]];
  };
}

async function pitchy(samples: Float32Array): Promise<Run> {
  const { PitchDetector } = await importPeer('pitchy/index.js');
  const detector = PitchDetector.forFloat32Array(fftSize);
  const frames = blocksOf(samples, fftSize, hopSize);
  return () => frames.map((frame) => detector.findPitch(frame, rate)[0]).at(-fftSize / hopSize);
}

/** At aubio's own default of a window twice the hop. */
async function aubio(samples: Float32Array): Promise<Run> {
  const { Tempo } = await (await importPeer('aubiojs/build/aubio.js')).default();
  const tracker = new Tempo(2 * hopSize, hopSize, rate);
  const hops = blocksOf(samples, hopSize);
  return () => {
    for (const hop of hops) tracker.do(hop);
    return tracker.getBpm();
  };
}

async function contendersFor(samples: Float32Array, baseline) {
  const ours = (...features: string[]) => extracting(melstream, features, samples);
  const theirs = (...features: string[]) => extracting(baseline, features, samples);
  return [
    { name: 'MFCC', run: ours('mfcc') },
    { name: '`pitch`', run: ours('pitch'), expected: NOTE_HZ },
    { name: '`pitch` and MFCC', run: ours('pitch', 'mfcc'), expected: NOTE_HZ },
    baseline && { name: '`pitch`, baseline', run: theirs('pitch'), expected: NOTE_HZ },
    baseline && { name: '`pitch` and MFCC, baseline', run: theirs('pitch', 'mfcc'), expected: NOTE_HZ },
    { name: 'pitchy', run: await pitchy(samples), expected: NOTE_HZ },
    { name: '`onset`', run: ours('onset') },
    { name: '`tempo` and `beat`', run: ours('tempo', 'beat'), expected: BPM },
    { name: "aubio's tempo, in WebAssembly", run: await aubio(samples), expected: BPM },
    { name: '`bandOnsets`', run: ours('bandOnsets') },
    { name: 'Every music feature', run: ours(...MUSIC_FEATURES, 'bandOnsets') },
    baseline && { name: 'Every music feature, baseline', run: theirs(...MUSIC_FEATURES) },
  ].filter(Boolean);
}

/** A guitar's A string under a drum. */
function music(): Float32Array {
  const beats = range((LOOP_SECONDS * BPM) / 60).map((beat) => (60 * beat) / BPM);
  const drum = playPattern(beats, [[0, 1]], rate, LOOP_SECONDS);
  return stringTone(NOTE_HZ, rate, LOOP_SECONDS, 2e-5).map((sample, at) => sample + drum[at]);
}

function microsecondsPerHop(run: Run): number {
  const before = process.cpuUsage();
  run();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / ((LOOP_SECONDS * rate) / hopSize);
}

const { values: flags } = parseArgs({
  options: { rounds: { type: 'string', default: '41' }, baseline: { type: 'string' } },
});
const rounds = wholeNumber('--rounds', flags.rounds);
const baseline = flags.baseline && (await import(pathToFileURL(userFile(flags.baseline)).href));
const columns = [await contendersFor(music(), baseline), await contendersFor(noise(LOOP_SECONDS * rate), baseline)];
const contenders = columns.flat();

for (let round = 0; round < WARM_UP_ROUNDS; round++) for (const { run } of contenders) run();
for (const { name, run, expected } of columns[0].filter(({ expected }) => expected)) {
  const found = run();
  assert(Math.abs(found / expected - 1) < 0.03, `${name} found ${found}, and not ${expected}.`);
}
const times = new Map(contenders.map((contender) => [contender, []]));
for (let round = 0; round < rounds; round++) {
  for (const contender of contenders) times.get(contender).push(microsecondsPerHop(contender.run));
}

const rows = columns[0].map(({ name }, row) => {
  const series = columns.map((column) => times.get(column[row]));
  const share = Math.max(...series.map(median)) / ((1e6 * hopSize) / rate);
  return [name, ...series.map(summary), `${(100 * share).toFixed(2)}%`];
});
console.log(`${cpus()[0].model}, Node ${process.version}, ${flags.rounds} interleaved rounds`);
console.log(markdownTable([['µs of CPU time per hop', 'music', 'noise', 'Share of a core'], ...rows]));

const timesOf = (column, name: string) => times.get(column.find((contender) => contender.name === name));
const ratioToBaseline = (column, name: string) => ratio(timesOf(column, name), timesOf(column, `${name}, baseline`));

for (const [peer, ours] of Object.entries(RIVALS)) {
  const ratios = columns.map((column) => medianRatio(timesOf(column, peer), timesOf(column, ours)));
  checkEach(`${peer} ÷ ${ours}`, ratios, { atLeast: 1 });
}

if (baseline) {
  const names = ['`pitch`', '`pitch` and MFCC', 'Every music feature'];
  const ratios = names.map((name) => [name, ...columns.map((column) => ratioToBaseline(column, name))]);
  console.log(`\n${markdownTable([['÷ the baseline', 'music', 'noise'], ...ratios])}`);
  const growths = columns.map((column) =>
    medianRatio(timesOf(column, 'Every music feature'), timesOf(column, 'Every music feature, baseline')),
  );
  checkEach('Every music feature ÷ the baseline', growths, { atMost: 1.25 });
}
