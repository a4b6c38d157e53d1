import { type Bench, block, check, consecutive, isWebKit, record, Skip, SPEECH, same, take, variant } from './kit.js';

/** A busy machine may give the audio thread no turn during a block. If frames needed the page, no try would get one. */
const TRIES = 6;

/** Blocks the page for 2 s and checks that nothing is lost. Says whether a Worker got frames meanwhile. */
async function workerReadsThroughBlock(bench: Bench): Promise<boolean> {
  const read = await bench.startWorker();
  const analyzer = await bench.open({ bufferSeconds: undefined });
  const frames = record(analyzer);
  const reading = await read(analyzer);
  const start = Date.now();
  block(2);
  const end = Date.now();
  await take(analyzer, 250);
  await analyzer.pause();
  await analyzer.close();
  const report = await reading.report;
  consecutive(frames.map((frame) => frame.index));
  consecutive(
    report.frames.map((frame) => frame.index),
    report.frames[0].index,
  );
  same([report.stats.dropped, analyzer.stats.dropped], [0, 0], 'the drops');
  return report.frames.some(({ arrival }) => arrival > start + 200 && arrival < end);
}

/** These hold up the whole page, so they run one at a time. */
export const stallCases = {
  async 'with the main thread blocked for 2 s, a Worker loses nothing, nor does the page'(bench: Bench) {
    for (let tries = 0; tries < TRIES; tries++) {
      if (await workerReadsThroughBlock(bench)) return;
      if (isWebKit && variant.wakesByMessage) {
        throw new Skip('nothing was lost, but WebKit passes every port’s messages through the main thread');
      }
    }
    check(false, 'the Worker got frames during a block');
  },

  async 'a stall longer than the buffer loses exactly what it reports, and only for that reader'(bench: Bench) {
    bench.hum();
    const patient = await bench.open();
    const all = record(patient);
    const analyzer = await bench.open({ bufferSeconds: 0.05, config: SPEECH });
    const [frames, drops, windows] = [record(analyzer), record(analyzer, 'drop'), []];
    analyzer.subscribeWindow({ feature: 'rms', frames: 3 }, ({ index }) => windows.push(index));
    await take(analyzer, 5);
    while (drops.length === 0) {
      block(1);
      await take(analyzer, 90);
    }
    await analyzer.pause();
    const lost = drops.flatMap(({ index, count }) => Array.from({ length: count }, (_, at) => index + at));
    consecutive([...frames.map((frame) => frame.index), ...lost].sort((a, b) => a - b));
    same(analyzer.stats, { delivered: frames.length, dropped: lost.length, badSamples: 0 }, 'stats');
    check(!windows.some((index) => lost.includes(index + 1) || lost.includes(index + 2)), 'no window spans a loss');
    consecutive(all.map((frame) => frame.index));
  },

  async 'a listener slower than the audio still lets other tasks run'(bench: Bench) {
    const analyzer = await bench.open();
    const stop = analyzer.subscribe(() => block(0.02));
    await take(analyzer, 3);
    await analyzer.reset();
    await new Promise((resolve) => setTimeout(resolve));
    stop();
  },

  async 'frames keep coming while timers and animation frames are stopped'(bench: Bench) {
    const names = ['setTimeout', 'setInterval', 'requestAnimationFrame', 'requestIdleCallback'];
    const saved = Object.fromEntries(names.map((name) => [name, window[name]]));
    for (const name of names) window[name] = () => 0;
    bench.defer(() => Object.assign(window, saved));
    const analyzer = await bench.open();
    consecutive((await take(analyzer, 40)).map((frame) => frame.index));
  },
};
