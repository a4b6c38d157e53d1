import { FAMILIES } from '../../../src/features/index.js';
import { analyze } from '../../../src/index.js';
import { expect, test } from './page.js';

const features = FAMILIES.meters.features;
const RATE = 48000;

test("the audio thread's meters give analyze's bits for 5.1", async ({ page }) => {
  // The length is no multiple of a block.
  const length = 4 * RATE + 50;
  const sampleAt = (channel, at) => (((at * at * (channel + 3)) % 1009) / 1009 - 0.5) * (at / 200000);
  const live = await page.evaluate(`(async () => {
    const context = new OfflineAudioContext(1, ${length}, ${RATE});
    const buffer = context.createBuffer(6, ${length}, ${RATE});
    for (let channel = 0; channel < 6; channel++) {
      buffer.copyToChannel(new Float32Array(${length}).map((_, at) => (${sampleAt})(channel, at)), channel);
    }
    const source = new AudioBufferSourceNode(context, { buffer });
    const analyzer = await start({ source, features: ${JSON.stringify(features)} });
    const frames = [];
    analyzer.subscribe((frame) => frames.push(frame));
    source.start();
    await context.startRendering();
    await analyzer.flush();
    return frames;
  })()`);
  const channels = [0, 1, 2, 3, 4, 5].map((channel) => new Float32Array(length).map((_, at) => sampleAt(channel, at)));
  const offline = analyze(channels, RATE, { features });
  for (const name of features) expect(live.map((frame) => frame[name])).toEqual([...offline[name].data]);
});

test('a mono track reads as mono, though Chromium plays it on two channels', async ({ page }) => {
  const readings = await page.evaluate(async () => {
    const context = new AudioContext();
    const tone = new OscillatorNode(context, { frequency: 997 });
    const { stream } = tone.connect(context.createMediaStreamDestination());
    tone.start();
    navigator.mediaDevices.getUserMedia = async () => stream;
    const read = async (source, channelCount) => {
      stream.getAudioTracks()[0].getSettings = () => ({ channelCount });
      const analyzer = await start({ source, features: ['lufsMomentary'] });
      // The stream may start late or stutter, so this waits for a full window, which holds still.
      let earlier = -120;
      for await (const { index, lufsMomentary } of analyzer.frames()) {
        if (index % 20 > 0) continue;
        if (lufsMomentary > -3.4 && Math.abs(lufsMomentary - earlier) < 0.01) return lufsMomentary;
        earlier = lufsMomentary;
      }
    };
    return [await read(stream, 1), await read('microphone', 1), await read(stream, 2)];
  });
  expect(readings.map((lufs) => lufs > -2.9)).toEqual([false, false, true]);
});
