import { humUrl, rampUrl } from '../../live/hum.js';
import {
  type Bench,
  check,
  hearsHum,
  hearsSilence,
  isWebKit,
  nextError,
  record,
  refused,
  Skip,
  same,
  take,
  WHOLE_SOUND,
} from './kit.js';

/** The test's own server, under its other name. */
const OTHER_ORIGIN = `http://127.0.0.1:${location.port}`;

function makeElement(bench: Bench, src: string, more = {}): HTMLAudioElement {
  const element = Object.assign(new Audio(), { ...more, src, loop: true });
  bench.defer(() => element.pause());
  return element;
}

export const elementCases = {
  async 'one media element can be mounted twice, and again after a close'(bench: Bench) {
    const element = makeElement(bench, humUrl());
    const mount = () => bench.open({ source: element, ...WHOLE_SOUND });
    const [first, second] = await Promise.all([mount(), mount()]);
    await element.play();
    await first.close();
    await hearsHum(second);
    await second.close();
    await hearsHum(await mount());
    await refused(bench.open({ source: element, context: bench.context }), 'source-unavailable', 'one context');
  },

  async 'media of another origin is reported, and heard once it comes with CORS'(bench: Bench) {
    const element = makeElement(bench, `${OTHER_ORIGIN}/media/hum.wav`);
    const analyzer = await bench.open({ source: element, ...WHOLE_SOUND });
    const report = nextError(analyzer);
    await element.play();
    await refused(report, 'source-silent', 'CORS', 'crossorigin');
    Object.assign(element, { crossOrigin: 'anonymous', src: `${OTHER_ORIGIN}/media/hum.wav?cors` });
    await element.play();
    await hearsHum(analyzer);
  },

  async 'a redirect to another origin is reported, and a silent file is not'(bench: Bench) {
    const elements = ['redirect', 'silence.wav'].map((name) => makeElement(bench, `/media/${name}`));
    const [redirected, quiet] = await Promise.all(elements.map((source) => bench.open({ source })));
    const errors = record(quiet, 'error');
    const heard = take(redirected, (frame) => frame.rms > 0.1);
    const report = refused(nextError(redirected), 'source-silent', 'CORS');
    await Promise.all(elements.map((element) => element.play()));
    // An engine may let the sound through after all.
    await Promise.race([report, heard]);
    same(errors.map(String), [], 'the errors of the silent file');
  },

  async 'an element that is muted, or that cannot play, is reported'(bench: Bench) {
    const [muted, broken] = [makeElement(bench, humUrl(), { muted: true }), makeElement(bench, '/media/missing.wav')];
    const report = (source) => bench.open({ source }).then(nextError);
    await Promise.all([
      refused(report(muted), 'source-silent', 'volume'),
      refused(report(broken), 'source-silent', 'cannot play'),
      muted.play(),
    ]);
  },

  async 'an element that the app has connected is heard, or refused with a remedy that works'(bench: Bench) {
    const element = makeElement(bench, humUrl());
    const node = bench.context.createMediaElementSource(element);
    await element.play();
    const options = { context: bench.context, ...WHOLE_SOUND };
    // Firefox lets an element be connected twice.
    const analyzer = await bench.open({ source: element, ...options }).catch(async (error) => {
      await refused(Promise.reject(error), 'source-unavailable', 'MediaElementAudioSourceNode');
      check(!error.message.includes('same context'), 'the same context is not advised');
      return bench.open({ source: node, ...options });
    });
    await hearsHum(analyzer);
    check(analyzer.mediaTime(0) !== undefined, 'the element is known behind its node');
    element.volume = 0;
    await refused(nextError(analyzer), 'source-silent', 'volume');
  },

  async 'setSource goes between contexts and to an element, which outlives the analyzer'(bench: Bench) {
    const element = makeElement(bench, humUrl());
    const quiet = bench.context.createMediaStreamDestination();
    const analyzer = await bench.open({ source: quiet.stream, ...WHOLE_SOUND });
    bench.hum();
    await analyzer.setSource(bench.bus);
    await hearsHum(analyzer);
    await analyzer.setSource(element);
    await hearsSilence(analyzer);
    await element.play();
    await hearsHum(analyzer);
    await analyzer.close();
    await hearsHum(await bench.open({ source: element, ...WHOLE_SOUND }));
  },

  async 'mediaTime follows an element through a seek and a pause'(bench: Bench) {
    const seconds = 40;
    const element = makeElement(bench, rampUrl(seconds));
    const analyzer = await bench.open({ source: element, ...WHOLE_SOUND });
    await element.play();
    for (const start of [30, 10]) {
      element.currentTime = start;
      // The level of the ramp says where in the file a frame's sound is from.
      await take(analyzer, ({ rms }) => Math.abs(rms * seconds - start - 0.6) < 0.1);
      const errors = (await take(analyzer, 40)).map(({ time, rms }) =>
        Math.abs(analyzer.mediaTime(time) - rms * seconds),
      );
      const median = errors.sort((a, b) => a - b)[20];
      if (isWebKit) throw new Skip(`WebKitGTK hands over an element's sound late, here by ${median.toFixed(2)} s`);
      check(median < 0.25, `mediaTime is within 0.25 s of the sound; it is ${median} s off`);
      bench.note(`mediaTime is ${median.toFixed(3)} s off`);
    }
    element.pause();
    const { time } = (await take(analyzer, 50)).at(-1);
    check(Math.abs(analyzer.mediaTime(time) - element.currentTime) < 0.1, 'it stands still in a pause');
  },
};
