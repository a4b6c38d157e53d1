import { createExtractor } from 'melstream';
import { noise } from '../../../support/signals.js';
import {
  type Bench,
  check,
  consecutive,
  nextError,
  RATE,
  record,
  refused,
  SPEECH,
  same,
  take,
  variant,
} from './kit.js';

const FEATURES = ['magnitude', 'power', 'mel', 'logMel', 'pcen', 'mfcc', 'rms'];
const CONFIGS = [
  SPEECH,
  {},
  { stft: { fftSize: 256, hopSize: 32 }, mel: { bands: 20 } },
  { stft: { fftSize: 400, hopSize: 100 }, mel: { bands: 20 } },
  { sampleRate: 22050, stft: { fftSize: 250, hopSize: 700, center: false }, mel: { bands: 20 } },
];

const bitsOf = (value) => new Int32Array((typeof value === 'number' ? Float32Array.of(value) : value).buffer);

/** Only `time` tells where in the analyzer's input the sound began, so this also proves it to the sample. */
function equalsExtractor(frames, options, samples: Float32Array, when: number): void {
  consecutive(frames.map((frame) => frame.index));
  const extractor = createExtractor({ ...options, inputRate: RATE, kernel: variant.kernel });
  const expected = [];
  extractor.push(new Float32Array(RATE / 8), (frame) => expected.push(frame));
  const last = frames.at(-1);
  const firstSampleTime = last.time - last.index * extractor.info.hopDuration - expected[0].time;
  const lead = Math.round((when - firstSampleTime) * RATE);
  const input = new Float32Array(lead + samples.length + RATE / 4);
  input.set(samples, lead);
  expected.length = 0;
  extractor.reset();
  extractor.push(input, (frame) => expected.push(frame));
  check(
    frames.some((frame) => frame.rms > 0.01),
    'the sound was heard',
  );
  for (const frame of frames) {
    for (const feature of options.features) {
      const [got, wanted] = [bitsOf(frame[feature]), bitsOf(expected[frame.index][feature])];
      const equal = got.length === wanted.length && got.every((bits, at) => bits === wanted[at]);
      if (!equal)
        check(false, `${feature} of frame ${frame.index} equals the extractor's for ${JSON.stringify(options)}`);
    }
  }
}

/**
 * Opens an analyzer for each set of options, plays the channels once to all, and returns their frames. The context runs
 * only for the sound. Otherwise a page that is slower than its frames would get more of them, the longer it took.
 */
async function hear(bench: Bench, optionSets: object[], ...channels: Float32Array<ArrayBuffer>[]) {
  bench.useOwnContext();
  // An analyzer would wake a context that has never run.
  await bench.suspendAfter(0);
  const listeners = [];
  for (const options of optionSets) {
    const analyzer = await bench.open(options);
    listeners.push({ analyzer, frames: record(analyzer) });
  }
  const when = await bench.play(...channels);
  const end = when + channels[0].length / RATE + 0.05;
  await bench.suspendAfter(end + 0.1);
  await Promise.all(listeners.map(({ analyzer }) => analyzer.pause()));
  for (const { frames } of listeners) check(frames.at(-1).time > end, 'the frames reach past the sound');
  // Chromium frees a processor only after its last block.
  await bench.context.resume();
  await Promise.all(listeners.map(({ analyzer }) => analyzer.close()));
  const upToEnd = (frames) => frames.filter((frame) => frame.time <= end);
  return { when, heard: listeners.map(({ analyzer, frames }) => ({ stats: analyzer.stats, frames: upToEnd(frames) })) };
}

export const frameCases = {
  async 'five analyzers side by side give the extractor’s frames bit for bit, at any hop'(bench: Bench) {
    const samples = noise(RATE / 2);
    const optionSets = CONFIGS.map((config) => ({ features: FEATURES, config }));
    const { when, heard } = await hear(
      bench,
      optionSets.map((options) => ({ ...options, bufferSeconds: 20 })),
      samples,
    );
    for (const [at, { frames }] of heard.entries()) equalsExtractor(frames, optionSets[at], samples, when);
  },

  async 'channels are averaged, or one is chosen'(bench: Bench) {
    const channels = [1, 2, 3, 4].map((seed) => noise(RATE / 4, seed));
    const options = { features: ['logMel', 'rms'], config: SPEECH };
    const { when, heard } = await hear(bench, [options, { ...options, channel: 2 }], ...channels);
    const mean = channels[0].map((_, at) => channels.reduce((sum, each) => Math.fround(sum + each[at]), 0) / 4);
    equalsExtractor(heard[0].frames, options, mean, when);
    equalsExtractor(heard[1].frames, options, channels[2], when);
  },

  async 'a channel that the source lacks is reported'(bench: Bench) {
    const analyzer = await bench.open({ channel: 3 });
    const reported = nextError(analyzer);
    bench.hum();
    await refused(reported, 'no-such-channel', '1 channel');
  },

  async 'samples that are not finite are counted, and taken as silence'(bench: Bench) {
    const clean = noise(RATE / 4).fill(0, 1000, 1007);
    const options = { features: ['pcen', 'rms'], config: SPEECH };
    const { when, heard } = await hear(bench, [options], clean.slice().fill(Number.POSITIVE_INFINITY, 1000, 1007));
    same(heard[0].stats.badSamples, 7, 'badSamples');
    equalsExtractor(heard[0].frames, options, clean, when);
  },

  async 'with nothing connected, the frames are finite and the timeline goes on'(bench: Bench) {
    const analyzer = await bench.open({ features: FEATURES });
    const frames = record(analyzer);
    await take(analyzer, 5);
    bench.bus.disconnect();
    await take(analyzer, 50);
    consecutive(frames.map((frame) => frame.index));
    const values = frames.flatMap((frame) =>
      FEATURES.flatMap((feature) => [...new Float32Array(bitsOf(frame[feature]).buffer)]),
    );
    check(values.every(Number.isFinite), 'all values are finite');
    check(
      frames.every((frame) => frame.rms === 0),
      'it is silence',
    );
    check(Math.abs(frames.at(-1).time - frames.at(-31).time - 0.3) < 1e-9, '30 hops take 0.3 s');
  },

  async 'a 16 kHz config hears a tone at its pitch, and nothing of one above 8 kHz'(bench: Bench) {
    bench.useOwnContext();
    const analyzer = await bench.open({ features: ['magnitude'] });
    const sine = (hz: number, at: number) => 0.4 * Math.sin((2 * Math.PI * hz * at) / RATE);
    // Plain decimation would fold 13 kHz onto 3 kHz.
    const when = await bench.play(Float32Array.from({ length: RATE / 2 }, (_, at) => sine(1000, at) + sine(13000, at)));
    const { magnitude } = (await take(analyzer, (frame) => frame.time > when + 0.25)).at(-1);
    const at = (hz: number) => magnitude[analyzer.info.features.magnitude.frequencies.indexOf(hz)];
    check(Math.abs(at(1000) / (0.4 * 128) - 1) < 0.01, `the tone has amplitude · fftSize / 4; it has ${at(1000)}`);
    check(at(3000) / at(1000) < 10 ** (-90 / 20), `the alias is 90 dB down; it is ${at(3000)}`);
  },

  async 'each listener owns its frames, and reuse refills one object'(bench: Bench) {
    bench.hum();
    const analyzer = await bench.open();
    analyzer.subscribe((frame) => frame.logMel.fill(Number.NaN));
    analyzer.subscribe((frame) => frame.logMel.fill(Number.NaN), { reuse: true });
    const objects = new Set();
    const copies = [];
    analyzer.subscribe((frame) => objects.add(frame) && copies.push(structuredClone(frame)), { reuse: true });
    const kept = record(analyzer);
    await take(analyzer, 10);
    await analyzer.reset();
    await take(analyzer, 10);
    same(objects.size, 1, 'the number of reused objects');
    same(copies, kept, 'what reuse gave');
    check(
      kept.every((frame) => frame.logMel.every(Number.isFinite)),
      'no listener saw another’s changes',
    );
  },

  async 'windows hold consecutive frames, with the whole-clip steps applied to each'(bench: Bench) {
    bench.useOwnContext();
    const analyzer = await bench.open({ config: { ...SPEECH, wholeClip: { logMelRange: 12 } } });
    const frames = record(analyzer);
    const [plain, turned] = [[], []];
    analyzer.subscribeWindow({ feature: 'logMel', frames: 7, stride: 3 }, (window) => plain.push(window));
    analyzer.subscribeWindow({ feature: 'logMel', frames: 7, stride: 9, bandsFirst: true }, (w) => turned.push(w));
    const when = await bench.play(noise(RATE / 4));
    await take(analyzer, (frame) => frame.time > when + 0.3);
    // The code for windows may still be on its way, and a control call waits for it.
    await analyzer.pause();
    const expected = (index: number) => {
      const values = frames.slice(index, index + 7).flatMap((frame) => [...frame.logMel]);
      return values.map((value) => Math.fround(Math.max(value, Math.max(...values) - 12)));
    };
    same(plain.length, Math.floor((frames.length - 7) / 3) + 1, 'the number of windows');
    for (const [at, { data, ...rest }] of plain.entries()) {
      same(rest, { shape: [7, 40], index: 3 * at, time: frames[3 * at].time }, 'a window');
      same([...data], expected(3 * at), 'its data');
    }
    check(turned.length > 2, 'bands-first windows came');
    for (const [at, { data, shape }] of turned.entries()) {
      same(shape, [40, 7], 'the shape');
      same(
        [...data],
        expected(9 * at).map((_, to, all) => all[(to % 7) * 40 + Math.floor(to / 7)]),
        'its data',
      );
    }
  },

  async 'frames() gives every frame, and ends with the analyzer'(bench: Bench) {
    const analyzer = await bench.open();
    const indices = [];
    for await (const { index } of analyzer.frames()) {
      if (indices.push(index) === 20) analyzer.pause().then(analyzer.close);
    }
    consecutive(indices);
    same(analyzer.stats, { delivered: indices.length, dropped: 0, badSamples: 0 }, 'stats');
  },
};
