import {
  type Bench,
  hearsHum,
  hearsSilence,
  isWebKit,
  nextError,
  reaches,
  record,
  refused,
  Skip,
  same,
  shareSamples,
  take,
  WHOLE_SOUND,
} from './kit.js';

/** A track that hums, or that is silent. */
function makeTrack(bench: Bench, hums = true): MediaStreamTrack {
  const destination = bench.context.createMediaStreamDestination();
  if (hums) bench.hum(destination);
  const [track] = destination.stream.getTracks();
  // A node that nothing refers to may be collected, and its track with it.
  bench.defer(() => destination.disconnect());
  return track;
}

/** Does to a track what the browser does when the system takes it, or gives it back. */
function setMuted(track: MediaStreamTrack, muted: boolean): void {
  Object.defineProperty(track, 'muted', { value: muted, configurable: true });
  track.dispatchEvent(new Event(muted ? 'mute' : 'unmute'));
}

export const streamCases = {
  async 'every track of a stream is heard, as the page adds, removes and stops them'(bench: Bench) {
    const [quiet, first] = [makeTrack(bench, false), makeTrack(bench)];
    const stream = new MediaStream([quiet]);
    const analyzer = await bench.open({ source: stream, ...WHOLE_SOUND });
    const errors = record(analyzer, 'error');
    stream.addTrack(first);
    await hearsHum(analyzer);
    stream.removeTrack(first);
    await hearsSilence(analyzer);
    stream.addTrack(makeTrack(bench));
    stream.removeTrack(quiet);
    quiet.stop();
    await hearsHum(analyzer);
    same([errors, analyzer.state], [[], 'running'], 'the errors and the state');
  },

  async 'a stream with no track, a disabled one or a stopped one is reported, and real silence is not'(bench: Bench) {
    const [emptied, disabled, stopped, quiet] = [0, 1, 2, 3].map(() => new MediaStream([makeTrack(bench, false)]));
    const analyzers = await Promise.all([emptied, disabled, stopped, quiet].map((source) => bench.open({ source })));
    const [reports, quietErrors] = [analyzers.slice(0, 3).map(nextError), record(analyzers[3], 'error')];
    emptied.removeTrack(emptied.getTracks()[0]);
    disabled.getTracks()[0].enabled = false;
    stopped.getTracks()[0].stop();
    await Promise.all([
      refused(reports[0], 'source-silent', 'no live audio track'),
      refused(reports[1], 'source-silent', 'enabled'),
      refused(reports[2], 'source-ended'),
    ]);
    emptied.addTrack(makeTrack(bench));
    await take(analyzers[0], (frame) => frame.rms > 0.1);
    same(
      [analyzers.map(({ state }) => state), quietErrors],
      [['running', 'running', 'closed', 'running'], []],
      'the end',
    );
  },

  async 'the app’s own node of a stream is reported when its track stops'(bench: Bench) {
    const track = makeTrack(bench);
    const source = bench.context.createMediaStreamSource(new MediaStream([track]));
    const analyzer = await bench.open({ source, ...WHOLE_SOUND });
    await hearsHum(analyzer);
    track.stop();
    await refused(nextError(analyzer), 'source-silent', 'the stream itself');
  },

  async 'a track that the browser mutes is reported, and state shows when it is back'(bench: Bench) {
    const track = makeTrack(bench);
    const analyzer = await bench.open({ source: new MediaStream([track]) });
    const report = nextError(analyzer);
    setMuted(track, true);
    await refused(report, 'source-silent', 'another tab');
    same(analyzer.state, 'interrupted', 'the state');
    setMuted(track, false);
    await reaches(analyzer, 'running');
  },

  async 'a microphone that the browser mutes is reported, and one that a pause released opens again'(bench: Bench) {
    if (isWebKit) throw new Skip('MiniBrowser never answers getUserMedia');
    const marker = { latency: 0.0123 };
    const tracks = bench.spyOnMicrophone(marker);
    const analyzer = await bench.open({ source: 'microphone', constraints: marker });
    // Firefox gives a track's listeners only the browser's own events.
    if (!navigator.userAgent.includes('Firefox')) {
      const report = nextError(analyzer);
      setMuted(tracks[0], true);
      await refused(report, 'source-silent', 'microphone');
    }
    await analyzer.pause({ releaseMicrophone: true });
    await analyzer.setSource('microphone', { constraints: marker });
    same([analyzer.state, tracks.map(({ readyState }) => readyState)], ['paused', ['ended']], 'the pause');
    await analyzer.resume();
    await take(analyzer, (frame) => frame.rms > 0);
    same([analyzer.state, tracks[1].readyState], ['running', 'live'], 'the microphone after the pause');

    bench.hum();
    await analyzer.setSource(bench.bus);
    same([tracks[1].readyState, analyzer.info.microphone], ['ended', undefined], 'the microphone after setSource');
    await hearsHum(analyzer);
  },

  async 'an element with a srcObject is heard, though it is muted'(bench: Bench) {
    const srcObject = new MediaStream([makeTrack(bench)]);
    const preview = Object.assign(document.createElement('video'), { muted: true, srcObject });
    const analyzer = await bench.open({ source: preview, ...WHOLE_SOUND });
    await hearsHum(analyzer);
    preview.srcObject = new MediaStream([makeTrack(bench, false)]);
    await hearsSilence(analyzer);
    preview.srcObject = new MediaStream([makeTrack(bench)]);
    await hearsHum(analyzer);
  },

  async 'two analyzers of one stream cut it at the same samples'(bench: Bench) {
    const source = new MediaStream([makeTrack(bench)]);
    const [first, second] = [await bench.open({ source }), await bench.open({ source })];
    await shareSamples(first, second);
  },
};
