import { expect, test } from './page.js';
import { countObjects } from './probes.js';

// Prompts that stay open, a network that goes away, and things that the browser takes without a word.

test('a pause releases the microphone and stops the frames, though a prompt stays open', async ({ page }) => {
  const result = await page.evaluate(async () => {
    const [analyzer, clock] = [await start(), await start({ source: new GainNode(new AudioContext()) })];
    const answer = holdPrompts();
    const switching = analyzer.setSource('microphone');
    await analyzer.pause({ releaseMicrophone: true });
    const paused = { state: analyzer.state, tracks: stillOpen().tracks, frames: analyzer.stats.delivered };
    await Promise.all([analyzer.flush(), analyzer.reset(), analyzer.configure({})]);
    const flushed = analyzer.stats.delivered;
    await framesOf(clock, 30);
    answer();
    await switching;
    await framesOf(clock, 30);
    const granted = { state: analyzer.state, tracks: stillOpen().tracks, frames: analyzer.stats.delivered - flushed };
    await analyzer.resume();
    await nextFrame(analyzer);
    return [paused, granted, analyzer.state];
  });
  const off = { state: 'paused', tracks: 0 };
  expect(result).toMatchObject([off, { ...off, frames: 0 }, 'running']);
});

test('a close waits for no source, asks for none afterwards, and spoils no later element', async ({ page }) => {
  await page.mouse.click(10, 10);
  const result = await page.evaluate(async () => {
    const hum = () => Object.assign(new Audio(humUrl()), { loop: true });
    const analyzer = await start();
    const answer = holdPrompts();
    const calls = [analyzer.setSource('microphone'), analyzer.setSource(hum()), analyzer.pause()].map(failure);
    await analyzer.close();
    calls.push(failure(analyzer.setSource('microphone')), failure(analyzer.resume()));
    const codes = (await Promise.all(calls)).map(({ code }) => code);
    const prompts = answer();
    await hearsHum(hum());
    return { codes, prompts };
  });
  expect(result).toEqual({ codes: Array(5).fill('closed'), prompts: 1 });
  await expect.poll(() => page.evaluate(() => [opened.tracks.length, stillOpen().tracks])).toEqual([2, 0]);
});

test('after its first frame a page needs no network, not even to explain a failure', async ({ page, context }) => {
  await page.mouse.click(10, 10);
  await page.evaluate(async () => {
    window.analyzer = await start();
    await nextFrame(analyzer);
  });
  const requests = [];
  page.on('request', (request) => request.url().startsWith('http') && requests.push(request.url()));
  await context.setOffline(true);
  const codes = await page.evaluate(async () => {
    await analyzer.pause({ releaseMicrophone: true });
    await analyzer.resume();
    await analyzer.configure({ sampleRate: 16000, stft: { fftSize: 400, hopSize: 160 }, pcen: {} });
    await analyzer.windows({ feature: 'logMel', frames: 3 }).next();
    const other = new AudioContext();
    for (const source of [other.createMediaStreamDestination().stream, new GainNode(other), new Audio(humUrl())]) {
      await analyzer.setSource(source);
      await nextFrame(analyzer);
    }
    navigator.mediaDevices.getUserMedia = () => Promise.reject(new DOMException('No', 'NotAllowedError'));
    const refusals = [
      analyzer.setSource('microphone'),
      start(),
      start({ bufferSeconds: 600, config: { stft: { hopSize: 1 } } }),
    ];
    return (await Promise.all(refusals.map(failure))).map(({ code }) => code);
  });
  expect({ codes, requests }).toEqual({
    codes: ['permission-denied', 'permission-denied', 'invalid-option'],
    requests: [],
  });
});

test('a refused source leaves no gap in the frames, and does not start the analysis afresh', async ({ page }) => {
  const { codes, windows } = await page.evaluate(async () => {
    const context = new AudioContext();
    const analyzer = await start({ source: new GainNode(context) });
    const windows = [];
    analyzer.subscribeWindow({ feature: 'rms', frames: 4 }, ({ index }) => windows.push(index));
    const taken = new Audio(humUrl());
    context.createMediaElementSource(taken);
    navigator.mediaDevices.getUserMedia = () => Promise.reject(new DOMException('No', 'NotAllowedError'));
    const codes = [];
    for (const source of [new MediaStream(), taken, 'microphone']) {
      await framesOf(analyzer, 5);
      codes.push((await failure(analyzer.setSource(source))).code);
    }
    await framesOf(analyzer, 5);
    return { codes, windows };
  });
  expect(codes).toEqual(['source-unavailable', 'source-unavailable', 'permission-denied']);
  // No window spans a fresh start, so one would leave a hole here.
  expect(windows).toEqual([...windows.keys()]);
  expect(windows.length).toBeGreaterThan(15);
});

test('removing the iframe of a context closes its analyzer, and ends the loops', async ({ page }) => {
  await page.mouse.click(10, 10);
  const result = await page.evaluate(async () => {
    const iframe = document.body.appendChild(Object.assign(document.createElement('iframe'), { src: './' }));
    await new Promise((resolve) => iframe.addEventListener('load', resolve));
    const analyzer = await start({ source: new iframe.contentWindow.AudioContext().createGain() });
    analyzer.on('error', () => {});
    await nextFrame(analyzer);
    const loop = failure(framesOf(analyzer, Number.POSITIVE_INFINITY));
    iframe.remove();
    const { code } = await loop;
    await analyzer.close();
    return [code, analyzer.state];
  });
  expect(result).toEqual(['context-closed', 'closed']);
});

test('a device that fails is reported, and resume starts it again', async ({ page }) => {
  await page.mouse.click(10, 10);
  const events = await page.evaluate(async () => {
    const context = new AudioContext();
    const analyzer = await start({ context });
    const events = [];
    analyzer.on('error', ({ code }) => events.push(code));
    const suspended = new Promise((resolve) => analyzer.on('statechange', resolve));
    // What the specification has a context do when its device fails.
    context.dispatchEvent(new Event('error'));
    await context.suspend();
    events.push(await suspended);
    await analyzer.resume();
    await nextFrame(analyzer);
    return [...events, analyzer.state];
  });
  expect(events).toEqual(['device-failed', 'suspended', 'running']);
});

/** Analyses and drops this many elements. The page keeps their closed analyzers, and weak references to them. */
const dropElements = (page, count: number) =>
  page.evaluate(async (count) => {
    window.dropped = [];
    for (let made = 0; made < count; made++) {
      const element = new Audio(humUrl());
      const analyzer = await start({ source: element });
      await element.play();
      element.pause();
      await analyzer.close();
      dropped.push({ element: new WeakRef(element), analyzer });
    }
  }, count);

async function countUnfreed(page): Promise<number> {
  await countObjects(page);
  return page.evaluate(() => dropped.filter(({ element }) => element.deref()).length);
}

for (const isPlaying of [false, true]) {
  test(`dropped elements are freed, and one that is kept ${isPlaying ? 'plays on' : 'plays again'}`, async ({
    page,
  }) => {
    await page.mouse.click(10, 10);
    await page.evaluate(async (isPlaying) => {
      window.kept = Object.assign(new Audio(humUrl()), { loop: true });
      await (await hearsHum(kept)).close();
      if (!isPlaying) kept.pause();
    }, isPlaying);
    await dropElements(page, 8);
    await expect.poll(() => countUnfreed(page)).toBe(0);

    await page.evaluate(() => kept.play());
    // An element sounds only while its context runs. The others' contexts are closed.
    const states = () => page.evaluate(() => opened.contexts.map((context) => context.deref()?.state ?? 'closed'));
    await expect.poll(async () => (await states()).filter((state) => state !== 'closed')).toEqual(['running']);
    await page.evaluate(async () => (await hearsHum(kept)).close());
  });
}

test('an analyzer that stays open keeps only a few dropped elements in memory', async ({ page }) => {
  await page.mouse.click(10, 10);
  await page.evaluate(async () => {
    window.lasting = await start({ source: new Audio(humUrl()) });
  });
  await dropElements(page, 40);
  await expect.poll(() => countUnfreed(page)).toBe(31);
  await page.evaluate(() => lasting.close());
  await expect.poll(() => countUnfreed(page)).toBe(0);
});
