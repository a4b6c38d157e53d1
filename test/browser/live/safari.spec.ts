// Chromium stands in for what WebKit's source says of Safari. Safari itself is not run.
import { expect, test } from './page.js';

test('an analysed element warns of the background, unless the audio session plays', async ({ page }) => {
  const warnings = [];
  page.on('console', (message) => message.type() === 'warning' && warnings.push(message.text()));
  for (const [type, count] of [
    ['playback', 0],
    ['play-and-record', 0],
    ['auto', 1],
  ]) {
    const typeAfterwards = await page.evaluate(async (type) => {
      navigator.audioSession = { type };
      await (await hearsHum(new Audio(humUrl()))).close();
      return navigator.audioSession.type;
    }, type);
    expect(typeAfterwards).toBe(type);
    expect(warnings.filter((text) => /background.*audioSession/.test(text))).toHaveLength(count);
  }
});

test('only a device that is busy is called so', async ({ page }) => {
  for (const [name, type, code, words] of [
    ['InvalidStateError', 'playback', 'source-unavailable', 'play-and-record'],
    ['InvalidStateError', 'auto', 'source-unavailable', 'shown and active'],
    ['NotSupportedError', 'auto', 'source-unavailable', 'NotSupportedError'],
    ['NotReadableError', 'playback', 'device-busy', 'other program'],
  ]) {
    const refusal = await page.evaluate(
      ([name, type]) => {
        navigator.audioSession = { type };
        navigator.mediaDevices.getUserMedia = () => Promise.reject(new DOMException('', name));
        return failure(start());
      },
      [name, type],
    );
    expect(refusal).toEqual({ code, message: expect.stringContaining(words) });
  }
});

test('a streamed element that gives zeros is reported, and one that is heard is not', async ({ page }) => {
  const outcome = await page.evaluate(async () => {
    Object.defineProperty(navigator, 'vendor', { value: 'Apple Computer, Inc.' });
    const element = (duration) =>
      Object.defineProperty(Object.assign(new Audio(humUrl()), { loop: true }), 'duration', { value: duration });
    const heard = await hearsHum(element(Number.POSITIVE_INFINITY));
    AudioContext.prototype.createMediaElementSource = AudioContext.prototype.createGain;
    const [file, radio] = [element(60), element(Number.POSITIVE_INFINITY)];
    const silentFile = await start({ source: file });
    await file.play();
    const others = [];
    for (const analyzer of [heard, silentFile]) analyzer.on('error', ({ message }) => others.push(message));
    const analyzer = await start({ source: radio });
    await radio.play();
    const { code, message } = await new Promise((resolve) => analyzer.on('error', resolve));
    return { code, message, others };
  });
  expect(outcome).toEqual({ code: 'source-silent', message: expect.stringContaining('HLS'), others: [] });
});
