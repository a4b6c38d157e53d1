import { type Bench, check, consecutive, hearsHum, reaches, record, refused, SPEECH, same, take } from './kit.js';

const withBands = (bands: number) => ({ ...SPEECH, mel: { bands } });

export const controlCases = {
  async 'configure under load never mixes two configs, and loses nothing'(bench: Bench) {
    // The constant input gives each config values that no other has: rms is its scale, and the width its bands.
    const constant = new ConstantSourceNode(bench.context);
    constant.connect(bench.bus);
    constant.start();
    bench.defer(() => constant.stop());
    const configOf = (bands: number) => ({
      input: { scale: bands },
      stft: { fftSize: 256, hopSize: 8 * bands, center: false },
      mel: { bands },
    });
    const analyzer = await bench.open({ config: configOf(4) });
    const seen = [];
    analyzer.subscribe((frame) => seen.push({ frame, info: analyzer.info }));
    await take(analyzer, (frame) => frame.rms === 4);
    const settled = seen.length;
    for (let bands = 5; bands < 35; bands += 3) {
      await Promise.all([0, 1, 2].map((more) => analyzer.configure(configOf(bands + more))));
      same(analyzer.info.features.logMel.width, bands + 2, 'the width after configure');
      await take(analyzer, 5);
    }
    consecutive(seen.map(({ frame }) => frame.index));
    for (const [at, { frame, info }] of [...seen.entries()].slice(settled)) {
      const { width } = info.features.logMel;
      same([frame.logMel.length, frame.rms], [width, width], `the width and rms of frame ${at}`);
      same(info === seen[at - 1].info, width === seen[at - 1].frame.logMel.length, 'whether info is the same object');
      check(frame.time > seen[at - 1].frame.time, 'time rises');
    }
  },

  async 'a refused config leaves the old one running'(bench: Bench) {
    const analyzer = await bench.open();
    const { info } = analyzer;
    const frames = record(analyzer);
    await refused(analyzer.configure({ mel: { band: 3 } }), 'invalid-option', 'bands');
    await refused(
      analyzer.configure({ stft: { hopSize: 1 }, mel: { bands: 1024 } }),
      'invalid-option',
      'bufferSeconds',
    );
    await take(analyzer, 10);
    consecutive(frames.map((frame) => frame.index));
    check(analyzer.info === info && frames.every((frame) => frame.logMel.length === 40), 'nothing changed');
  },

  async 'index runs on through a pause and a reset, time shows the pause, and no window spans either'(bench: Bench) {
    const clock = await bench.open();
    const analyzer = await bench.open();
    const [frames, states, windows] = [record(analyzer), record(analyzer, 'statechange'), []];
    analyzer.subscribeWindow({ feature: 'rms', frames: 5 }, ({ index }) => windows.push(index));
    await take(analyzer, 10);
    await analyzer.pause();
    const paused = frames.length;
    await take(clock, (frame) => frame.time > frames.at(-1).time + 0.3);
    same(frames.length, paused, 'the number of frames while paused');
    await analyzer.resume();
    await take(analyzer, 10);
    check(frames[paused].time - frames[paused - 1].time > 0.3, 'time jumps by the pause');
    check(!windows.some((index) => index < paused && index + 5 > paused), 'no window spans the pause');
    await analyzer.reset();
    await take(analyzer, 10);
    consecutive(frames.map((frame) => frame.index));
    same(windows.length, frames.length - 3 * 4, 'the number of windows in three runs');
    same(states.slice(-2), ['paused', 'running'], 'the states');
  },

  async 'a listener that throws harms no other'(bench: Bench) {
    const analyzer = await bench.open();
    const fault = new Error('mine');
    analyzer.subscribe(() => {
      throw fault;
    });
    const errors = record(analyzer, 'error');
    consecutive((await take(analyzer, 10)).map((frame) => frame.index));
    check(errors.length >= 10, 'each throw is reported');
    check(
      errors.every(({ code, cause }) => code === 'listener-failed' && cause === fault),
      'with its cause',
    );
  },

  async 'close may be repeated, ends what is pending, and leaves the caller’s graph running'(bench: Bench) {
    bench.hum();
    const [first, second] = [await bench.open(), await bench.open()];
    const frames = record(first);
    await take(first, 3);
    const pending = refused(first.configure(withBands(20)), 'closed');
    const closing = [first.close(), first.close()];
    const count = frames.length;
    await Promise.all([pending, ...closing]);
    await refused(first.pause(), 'closed');
    await take(second, 10);
    await hearsHum(second);
    same([first.state, frames.length, bench.context.state], ['closed', count, 'running'], 'the end');
  },

  async 'a suspended context shows in state, and still answers'(bench: Bench) {
    bench.useOwnContext();
    const analyzer = await bench.open();
    const frames = record(analyzer);
    await take(analyzer, 3);
    await bench.context.suspend();
    await reaches(analyzer, 'suspended');
    await analyzer.configure(withBands(20));
    await analyzer.resume();
    await reaches(analyzer, 'running');
    same((await take(analyzer, 3))[2].logMel.length, 20, 'the new width');
    consecutive(frames.map((frame) => frame.index));
  },

  async 'a context closed by its owner is reported to the page, an iterator and a Worker'(bench: Bench) {
    bench.useOwnContext();
    const read = await bench.startWorker();
    const analyzer = await bench.open();
    const errors = record(analyzer, 'error');
    const { report } = await read(analyzer);
    const iteration = (async () => {
      for await (const _ of analyzer.frames());
    })();
    bench.context.close();
    await refused(iteration, 'context-closed');
    same([analyzer.state, errors.map(({ code }) => code)], ['closed', ['context-closed']], 'the page’s view');
    same((await report).errors, ['context-closed'], 'the Worker’s errors');
    await refused(bench.open(), 'context-closed');
  },

  async 'a Worker gets the page’s frames, and follows configure'(bench: Bench) {
    bench.hum();
    const read = await bench.startWorker();
    const analyzer = await bench.open();
    const frames = record(analyzer);
    // The page's own frames may come from a backlog, and so say nothing of how many the Worker has.
    const reading = await read(analyzer, { readyAfter: 25 });
    await analyzer.configure(withBands(20));
    await take(analyzer, 60);
    await analyzer.pause();
    await analyzer.close();
    const report = await reading.report;
    consecutive(
      report.frames.map((frame) => frame.index),
      report.frames[0].index,
    );
    for (const { width, arrival, ...frame } of report.frames) {
      same(frame, frames[frame.index], 'a frame');
      same(width, frame.logMel.length, 'the width in info');
    }
    same([...new Set(report.windows.map(({ shape }) => shape[1]))], [40, 20], 'the widths of its windows');
    same(report.states.slice(-2), ['paused', 'closed'], 'its states');
  },
};
