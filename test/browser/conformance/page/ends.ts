import { analyze, createExtractor, presets } from 'melstream';
import { noise, seededRandom } from '../../../support/signals.js';
import {
  type Bench,
  block,
  check,
  consecutive,
  hearsHum,
  nextError,
  RATE,
  reaches,
  record,
  refused,
  SPEECH,
  same,
  shareSamples,
  take,
  variant,
} from './kit.js';

const WHISPER_JSON = { feature_extractor_type: 'WhisperFeatureExtractor' };

/** Renders the samples to an analyzer of an offline context. `beforeRendering` is given the analyzer. */
async function render(bench: Bench, samples: Float32Array<ArrayBuffer>, options, beforeRendering) {
  const context = new OfflineAudioContext(1, samples.length, RATE);
  // It goes on past the rendering's end, which is no multiple of a block.
  const buffer = context.createBuffer(1, samples.length + 128, RATE);
  buffer.getChannelData(0).fill(1).set(samples);
  const source = new AudioBufferSourceNode(context, { buffer });
  source.start();
  const analyzer = await bench.open({ source, bufferSeconds: undefined, ...options });
  const result = await beforeRendering(analyzer);
  await context.startRendering();
  return { analyzer, ...result };
}

async function collect(iterator) {
  const items = [];
  for await (const item of iterator) items.push(item);
  return items;
}

/** As Vue's `reactive` does: it wraps plain objects and arrays, all the way down, unless they are frozen. */
function behindProxy(value) {
  const isPlain = /Object|Array/.test(Object.prototype.toString.call(value)) && !ArrayBuffer.isView(value);
  if (!isPlain || !Object.isExtensible(value)) return value;
  return new Proxy(value, { get: (target, key, receiver) => behindProxy(Reflect.get(target, key, receiver)) });
}

async function flushEqualsAnalyze(bench: Bench, name: string): Promise<void> {
  const samples = noise(RATE + 77);
  const { wholeClip, ...config } = name === 'huggingFace' ? presets[name](WHISPER_JSON) : presets[name]();
  const options = { features: ['logMel', 'mfcc', 'rms'], config };
  const { analyzer, loop } = await render(bench, samples, options, (analyzer) => ({
    loop: collect(analyzer.frames()),
  }));
  await analyzer.flush();
  const frames = await loop;
  const expected = analyze(samples, RATE, { ...options, kernel: variant.kernel });
  same(frames.length, expected.times.length, 'the number of frames');
  for (const feature of options.features) {
    const values = frames.flatMap((frame) => (feature === 'rms' ? frame.rms : [...frame[feature]]));
    check(
      values.every((value, at) => Object.is(value, expected[feature].data[at])),
      `${feature} is equal`,
    );
  }
}

const presetCases = Object.keys(presets).map((name) => [
  `after flush on an offline context, the preset ${name} gives the frames of analyze, bit for bit`,
  (bench: Bench) => flushEqualsAnalyze(bench, name),
]);

export const endCases = {
  ...Object.fromEntries(presetCases),

  async 'a loop gets the flushed frames where an offline context completes well after it has closed'(bench: Bench) {
    const context = new OfflineAudioContext(1, RATE, RATE);
    context.addEventListener('complete', (event) => event.stopImmediatePropagation(), { once: true });
    const source = new OscillatorNode(context);
    source.start();
    const options = { features: ['logMel'], config: presets.whisper(), bufferSeconds: undefined };
    const analyzer = await bench.open({ source, ...options });
    const loop = collect(analyzer.frames());
    await context.startRendering();
    await new Promise((resolve) => setTimeout(resolve, 100));
    context.dispatchEvent(new Event('complete'));
    await analyzer.flush();
    same((await loop).length, 100, 'the number of frames');
  },

  async 'an offline rendering is whole, though its source stops early or is disconnected'(bench: Bench) {
    for (const end of [(source) => source.stop(0.1), (source) => source.disconnect()]) {
      const context = new OfflineAudioContext(1, RATE, RATE);
      const source = new OscillatorNode(context);
      source.start();
      const analyzer = await bench.open({ source, config: presets.whisper(), bufferSeconds: undefined });
      const frames = record(analyzer);
      end(source);
      await context.startRendering();
      await analyzer.flush();
      same(frames.length, 100, 'the number of frames');
    }
  },

  async 'one second gives 100 frames of Whisper and 44 of librosa’s deltas, even with a late flush'(bench: Bench) {
    for (const [config, feature, count] of [
      [presets.whisper(), 'logMel', 100],
      [presets.librosa(), 'mfccDelta', 44],
    ]) {
      const options = { config, features: [feature] };
      const { analyzer, frames } = await render(bench, noise(RATE), options, (analyzer) => ({
        frames: record(analyzer),
      }));
      if (feature === 'mfccDelta') await reaches(analyzer, 'closed');
      await analyzer.flush();
      same([frames.length, analyzer.stats.delivered], [count, count], 'the number of frames');
    }
  },

  async 'a long offline rendering loses nothing, ends its loops and its reader, and says so in state'(bench: Bench) {
    const read = await bench.startWorker();
    const samples = new Float32Array(12 * RATE);
    const expected = [];
    createExtractor({ inputRate: RATE, features: ['rms'], config: SPEECH }).push(samples, (frame) =>
      expected.push(frame),
    );
    const { analyzer, loop, errors, reading } = await render(bench, samples, {}, async (analyzer) => {
      const reading = read(analyzer);
      // Once this is answered, the audio thread knows of the reader.
      await analyzer.reset();
      return { loop: collect(analyzer.frames()), errors: record(analyzer, 'error'), reading };
    });
    same((await loop).length, expected.length, 'the number of frames');
    same([analyzer.state, analyzer.stats.dropped, errors], ['closed', 0, []], 'the end');
    await refused(analyzer.pause(), 'closed');
    const report = await (await reading).report;
    same(
      [report.frames.at(-1).index, report.stats.dropped],
      [expected.length - 1, 0],
      'the Worker’s last frame and losses',
    );
  },

  async 'when its owner closes the context, a reader that was asleep counts as many frames as one that was not'(
    bench: Bench,
  ) {
    bench.useOwnContext();
    const read = await bench.startWorker();
    const analyzer = await bench.open();
    analyzer.on('error', () => {});
    analyzer.subscribe(() => {}, { batchSeconds: 5 });
    const { report } = await read(analyzer);
    const clock = await bench.open();
    await take(clock, 30);
    await clock.close();
    await bench.context.close();
    await reaches(analyzer, 'closed');
    await analyzer.close();
    const { delivered, dropped } = analyzer.stats;
    const last = (await report).frames.at(-1);
    const surplus = delivered + dropped - (last.index + 1);
    if (variant.transport === 'shared-memory') return same(surplus, 0, 'the surplus');
    // Messages are counted by the clock, which cannot tell of a frame that the resampler finished a moment early.
    check(surplus >= -1, `${-surplus} are uncounted`);
    // On a busy machine, Chromium's clock may end a few frames after the last message that any reader gets.
    const { latency, hopDuration } = analyzer.info;
    const hopsAfterLast = Math.max(0, (bench.context.currentTime - last.time - latency) / hopDuration);
    check(surplus <= hopsAfterLast + 1e-6, `the surplus of ${surplus} fits in the clock's last ${hopsAfterLast} hops`);
  },

  async 'a listener’s rejected promise is reported'(bench: Bench) {
    const analyzer = await bench.open();
    const report = nextError(analyzer);
    const stop = analyzer.subscribeWindow({ feature: 'rms', frames: 2 }, async () => {
      stop();
      throw new Error('my model');
    });
    await refused(report, 'listener-failed', 'my model');
  },

  async 'a context that ran and that its owner suspended is left so'(bench: Bench) {
    bench.useOwnContext();
    await take(await bench.open(), 3);
    await bench.context.suspend();
    let resumes = 0;
    bench.context.resume = async () => resumes++;
    const analyzer = await bench.open();
    dispatchEvent(new Event('click'));
    same([resumes, analyzer.state], [0, 'suspended'], 'the calls of resume, and the state');
  },

  async 'an analyzer, its config, its loops and its reader’s handle work behind a Proxy'(bench: Bench) {
    bench.hum();
    const read = await bench.startWorker();
    const analyzer = behindProxy(await bench.open({ config: behindProxy(presets.kaldi()) }));
    await analyzer.configure(behindProxy({ ...SPEECH, wholeClip: { logMelRange: 12 } }));
    await hearsHum(analyzer);
    for await (const { shape } of behindProxy(analyzer.windows({ feature: 'logMel', frames: 2 }))) {
      same(shape, [2, 40], 'the shape');
      break;
    }
    const { report } = await read({ createReader: () => behindProxy(analyzer.createReader()) });
    await analyzer.close();
    same([analyzer.state, (await report).errors], ['closed', []], 'the end');
  },

  async 'analyzers of the left and the right channel cut their frames at the same samples'(bench: Bench) {
    // Both channels hold the same noise, so frames on the same samples are equal.
    const buffer = bench.context.createBuffer(2, RATE, RATE);
    for (const channel of [0, 1]) buffer.copyToChannel(noise(RATE), channel);
    const source = new AudioBufferSourceNode(bench.context, { buffer, loop: true });
    source.start();
    bench.defer(() => source.stop());
    for (let start = 0; start < 6; start++) {
      const open = (channel: number) => bench.open({ source, channel });
      const [left, right] = start % 2 ? await Promise.all([open(0), open(1)]) : [await open(0), await open(1)];
      await shareSamples(left, right);
      await Promise.all([left.close(), right.close()]);
    }
  },
};

/** These hold up the whole page. */
export const stalledEndCases = {
  async 'the frames that close cuts off are counted, and no listener gets them'(bench: Bench) {
    const read = await bench.startWorker();
    const analyzer = await bench.open();
    const [frames, drops] = [record(analyzer), record(analyzer, 'drop')];
    const { report } = await read(analyzer);
    block(0.4);
    const closing = analyzer.close();
    const seen = frames.length;
    await closing;
    const written = (await report).frames.at(-1).index + 1;
    same([frames.length, drops], [seen, []], 'what the listeners got');
    same(analyzer.stats, { delivered: seen, dropped: written - seen, badSamples: 0 }, 'stats');
  },

  async 'through random calls and stalls, every frame is delivered or counted'(bench: Bench) {
    const random = seededRandom(10);
    const read = await bench.startWorker();
    const analyzer = await bench.open({ bufferSeconds: 0.1 });
    const [frames, drops] = [record(analyzer), record(analyzer, 'drop')];
    const { report } = await read(analyzer);
    const actions = [
      () => analyzer.configure({ ...SPEECH, stft: { fftSize: 512, hopSize: 80 + Math.floor(200 * random()) } }),
      () => Promise.all([analyzer.pause(), analyzer.resume()]),
      () => analyzer.flush(),
      () => analyzer.setSource(bench.context.createGain()),
      () => block(0.25 * random()),
      () => take(analyzer, 3),
    ];
    for (let step = 0; step < 12; step++) {
      await Promise.all([0, 1].map(() => actions[Math.floor(random() * actions.length)]()));
    }
    await analyzer.pause();
    await analyzer.close();
    const lost = drops.flatMap(({ index, count }) => Array.from({ length: count }, (_, at) => index + at));
    consecutive([...frames.map(({ index }) => index), ...lost].sort((a, b) => a - b));
    const { frames: readerFrames, stats } = await report;
    const writtenForReader = readerFrames[0].index + stats.delivered + stats.dropped;
    same(analyzer.stats.delivered + analyzer.stats.dropped, writtenForReader, 'the frames written');
  },

  async 'an async model gets one window at a time, and all of them, through a stall'(bench: Bench) {
    const analyzer = await bench.open();
    const windows = [];
    for await (const { index, skipped } of analyzer.windows({ feature: 'rms', frames: 4, stride: 4 })) {
      if (windows.push([index, skipped]) === 12) break;
      if (windows.length === 2) block(0.3);
      await new Promise((resolve) => setTimeout(resolve, 5));
    }
    same(
      windows,
      windows.map((_, at) => [4 * at, 0]),
      'the windows',
    );
  },
};
