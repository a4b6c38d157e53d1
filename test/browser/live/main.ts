import { createAnalyzer } from 'melstream';
import { humFile, humUrl } from './hum.js';

/** Every context and track that anyone opens on this page. Contexts are held weakly, so that leaks can be counted. */
const opened = { contexts: [], tracks: [] };

window.AudioContext = new Proxy(AudioContext, {
  construct(Native, args) {
    const context = new Native(...args);
    opened.contexts.push(new WeakRef(context));
    return context;
  },
});

const { mediaDevices } = navigator;
const getUserMedia = mediaDevices?.getUserMedia.bind(mediaDevices);
if (mediaDevices) {
  mediaDevices.getUserMedia = async (constraints) => {
    const stream = await getUserMedia(constraints);
    opened.tracks.push(...stream.getTracks());
    return stream;
  };
}

const start = (options = {}) => createAnalyzer({ source: 'microphone', features: ['logMel', 'rms'], ...options });

Object.assign(window, {
  opened,
  humUrl,
  start,
  failure: (promise: Promise<unknown>) =>
    promise.then(
      () => 'no error',
      ({ code, message }) => ({ code, message }),
    ),
  stillOpen: () => ({
    contexts: opened.contexts.filter((context) => (context.deref()?.state ?? 'closed') !== 'closed').length,
    tracks: opened.tracks.filter((track) => track.readyState !== 'ended').length,
  }),
  async nextFrame(analyzer) {
    for await (const frame of analyzer.frames()) return frame;
  },
  async framesOf(analyzer, count: number) {
    let left = count;
    for await (const _ of analyzer.frames()) if (--left === 0) return;
  },
  /** Plays an element of `humUrl`, and resolves to an analyzer that has heard it. */
  async hearsHum(element: HTMLMediaElement) {
    const analyzer = await start({ source: element });
    await element.play();
    for await (const { rms } of analyzer.frames()) if (Math.abs(rms - Math.SQRT1_2) < 0.02) return analyzer;
  },
  /** Leaves every permission prompt open. Returns the function that grants them, and says how many there were. */
  holdPrompts() {
    const ask = mediaDevices.getUserMedia;
    const answer = Promise.withResolvers();
    let prompts = 0;
    mediaDevices.getUserMedia = (constraints) => {
      prompts++;
      return answer.promise.then(() => ask(constraints));
    };
    return () => {
      answer.resolve();
      return prompts;
    };
  },
});

// A script that a test injects counts as a gesture, so the page must start by itself to meet the autoplay policy.
if (location.search === '?autostart') {
  const context = new AudioContext();
  const destination = context.createMediaStreamDestination();
  const analyzers = await Promise.all([start({ source: destination.stream }), start({ source: context.createGain() })]);
  Object.assign(window, { analyzers });
  await analyzers[0].resume();
  console.log(analyzers.map(({ state }) => state).join());
}

if (location.search === '?video') {
  const video = Object.assign(document.createElement('video'), { muted: true, src: URL.createObjectURL(humFile(60)) });
  await document.body.appendChild(video).play();
  const analyzer = await start({ source: video });
  const { state } = analyzer;
  await analyzer.close();
  addEventListener('click', () => {
    video.muted = false;
    Object.assign(window, { video, unmutedAt: video.currentTime });
  });
  console.log(state);
}
