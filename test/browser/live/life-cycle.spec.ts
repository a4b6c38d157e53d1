import { expect, test, withFlags } from './page.js';

const NOTHING = { contexts: 0, tracks: 0 };
const expectReleased = (page) => expect.poll(() => page.evaluate(() => stillOpen())).toEqual(NOTHING);

test('processing is off unless asked for, a device can be chosen, and info says what was applied', async ({ page }) => {
  const { plain, chosen, deviceId } = await page.evaluate(async () => {
    const first = await start();
    await first.close();
    const { deviceId } = (await navigator.mediaDevices.enumerateDevices()).findLast(
      ({ kind }) => kind === 'audioinput',
    );
    const second = await start({ deviceId, constraints: { echoCancellation: true } });
    await second.close();
    return { plain: first.info.microphone, chosen: second.info.microphone, deviceId };
  });
  expect(plain).toMatchObject({ echoCancellation: false, noiseSuppression: false, autoGainControl: false });
  expect(plain.deviceId).not.toBe(deviceId);
  expect(chosen).toMatchObject({ deviceId, echoCancellation: true, noiseSuppression: false });
  await expectReleased(page);
});

test('a refused permission has its code, and the start is undone', ({ site }) =>
  withFlags(
    (flags) => [...flags.filter((flag) => !flag.includes('fake-ui')), '--use-fake-ui-for-media-stream=deny'],
    async (page) => {
      await page.goto(`${site.origin}/isolated/`);
      expect(await page.evaluate(() => failure(start()))).toMatchObject({ code: 'permission-denied' });
      await expectReleased(page);
    },
  ));

test('a missing device and a busy one have their codes', async ({ page }) => {
  expect(await page.evaluate(() => failure(start({ deviceId: 'gone' })))).toMatchObject({ code: 'no-device' });
  const busy = await page.evaluate(() => {
    // Chromium's fake device is never busy.
    navigator.mediaDevices.getUserMedia = () => Promise.reject(new DOMException('In use', 'NotReadableError'));
    return failure(start());
  });
  expect(busy).toMatchObject({ code: 'device-busy' });
  await expectReleased(page);
});

test('an insecure page is told so', async ({ page, site }) => {
  // The test answers for this reserved name itself: no request leaves the browser.
  await page.route('http://insecure.test/**', async (route) => {
    await route.fulfill({
      response: await route.fetch({ url: site.origin + new URL(route.request().url()).pathname }),
    });
  });
  await page.goto('http://insecure.test/plain/');
  const message = expect.stringContaining('HTTPS');
  expect(await page.evaluate(() => failure(start()))).toEqual({ code: 'insecure-context', message });
});

test('a bad config, a blocked script or another version’s script fails before the user is asked', async ({
  page,
  site,
}) => {
  site.files.set('old.js', site.files.get('worklet.js').replace(/melstream-\w{12}/g, 'melstream-000000000000'));
  const codes = await page.evaluate(async () => {
    const faults = [{ config: { mel: { maxHz: 100000 } } }, { workletUrl: 'missing.js' }, { workletUrl: 'old.js' }];
    const failures = await Promise.all(faults.map((options) => failure(start(options))));
    return [...failures.map(({ code }) => code), opened.tracks.length];
  });
  expect(codes).toEqual(['invalid-option', 'worklet-blocked', 'worklet-mismatch', 0]);
  await expectReleased(page);
});

test('an abort ends a start that waits on the prompt, and a late yes is released', async ({ page }) => {
  const error = await page.evaluate(async () => {
    const { getUserMedia } = navigator.mediaDevices;
    const controller = new AbortController();
    const answer = Promise.withResolvers();
    navigator.mediaDevices.getUserMedia = (constraints) => {
      controller.abort();
      return answer.promise.then(() => getUserMedia(constraints));
    };
    const error = await failure(start({ signal: controller.signal }));
    answer.resolve();
    return error;
  });
  expect(error.code).toBe('aborted');
  await expect.poll(() => page.evaluate(() => opened.tracks.length)).toBe(1);
  await expectReleased(page);
});

test('mounting twice, as strict mode does, leaves one analyzer running', async ({ page }) => {
  const result = await page.evaluate(async () => {
    const unmount = new AbortController();
    const first = failure(start({ signal: unmount.signal }));
    unmount.abort();
    const second = await start();
    return [(await first).code, (await nextFrame(second)).index];
  });
  expect(result).toEqual(['aborted', 0]);
  await expect.poll(() => page.evaluate(() => stillOpen())).toEqual({ contexts: 1, tracks: 1 });
});

test('on a busy page, the first listener of a microphone still gets frame 0', async ({ page }) => {
  const index = await page.evaluate(async () => {
    // The audio thread computes frames while its answer waits behind these stalls.
    const { postMessage } = MessagePort.prototype;
    MessagePort.prototype.postMessage = function (...args) {
      postMessage.apply(this, args);
      const end = performance.now() + 200;
      while (performance.now() < end);
    };
    return (await nextFrame(await start())).index;
  });
  expect(index).toBe(0);
});

test('an unplugged microphone is reported', async ({ page }) => {
  const events = await page.evaluate(async () => {
    const analyzer = await start();
    const events = [];
    analyzer.on('error', ({ code }) => events.push(code));
    analyzer.on('statechange', (state) => events.push(state));
    // What the browser does to the track of a device that is gone.
    opened.tracks[0].stop();
    opened.tracks[0].dispatchEvent(new Event('ended'));
    return events;
  });
  expect(events).toEqual(['source-ended', 'closed']);
  await expectReleased(page);
});

test('a crashed processor is reported, and ends a loop that waits', async ({ page, site }) => {
  const crash = 'Atomics.notify = () => { throw new Error("injected") };';
  site.files.set('crash.js', crash + site.files.get('worklet.js'));
  const result = await page.evaluate(async () => {
    const loop = async () => {
      const analyzer = await start({ workletUrl: 'crash.js' });
      analyzer.on('error', () => {});
      for await (const _ of analyzer.frames());
    };
    return failure(loop());
  });
  expect(result.code).toBe('processor-failed');
  await expectReleased(page);
});

test('under the autoplay policy nothing hangs, state says so, and a click starts it', ({ site }) =>
  withFlags(
    (flags) => [...flags, '--autoplay-policy=document-user-activation-required'],
    async (page) => {
      const logged = page.waitForEvent('console', (message) => message.type() === 'log');
      await page.goto(`${site.origin}/isolated/?autostart`, { waitUntil: 'commit' });
      expect((await logged).text()).toBe('suspended,suspended');
      await page.mouse.click(10, 10);
      await page.evaluate(() => Promise.all(analyzers.map(nextFrame)));
      await expect.poll(() => page.evaluate(() => analyzers.map(({ state }) => state).join())).toBe('running,running');
    },
  ));

test('a gesture ends an interruption, but not the owner’s suspension', async ({ page }) => {
  await page.mouse.click(10, 10);
  await page.evaluate(async () => {
    window.context = new AudioContext();
    window.analyzer = await start({ context });
    await nextFrame(analyzer);
    await context.suspend();
    window.resumes = 0;
    context.resume = () => {
      resumes++;
      delete context.state;
      return AudioContext.prototype.resume.call(context);
    };
  });
  const state = () => page.evaluate(() => analyzer.state);
  await expect.poll(state).toBe('suspended');
  await page.mouse.click(10, 10);
  expect(await page.evaluate(() => resumes)).toBe(0);

  await page.evaluate(() => {
    // Only a phone call makes a real one.
    Object.defineProperty(context, 'state', { value: 'interrupted', configurable: true });
    context.dispatchEvent(new Event('statechange'));
  });
  expect(await state()).toBe('interrupted');
  await page.keyboard.press('a');
  await expect.poll(state).toBe('running');
});

test('a media element stays audible, during the analysis and after it', async ({ page }) => {
  await page.mouse.click(10, 10);
  await page.evaluate(async () => {
    const context = new AudioContext();
    const speakers = context.createGain();
    Object.defineProperty(context, 'destination', { value: speakers });
    const ear = await start({ source: speakers });
    const hear = async () => {
      await ear.reset();
      for await (const { rms } of ear.frames()) if (Math.abs(rms - Math.SQRT1_2) < 0.02) return;
    };
    const element = Object.assign(new Audio(humUrl()), { loop: true });
    const analyzers = [await start({ source: element, context }), await start({ source: element })];
    await element.play();
    await hear();
    await Promise.all(analyzers.map((analyzer) => analyzer.close()));
    await hear();
  });
});

test('an offline context gives its frames, and finishing is no error', async ({ page }) => {
  for (const transport of ['shared-memory', 'messages']) {
    const result = await page.evaluate(async (transport) => {
      const context = new OfflineAudioContext(1, 16000, 16000);
      const source = new ConstantSourceNode(context, { offset: 0.25 });
      source.start();
      const analyzer = await start({ source, transport, config: { stft: { fftSize: 256, hopSize: 160 } } });
      const frames = analyzer.frames();
      await context.startRendering();
      for await (const { index, time, rms } of frames) if (index === 99) return { time, rms, ...analyzer.stats };
    }, transport);
    expect(result).toMatchObject({ time: 0.99, rms: 0.25, delivered: 100, dropped: 0 });
  }
});

test('a SharedWorker reads messages, and is told that it cannot share memory', async ({ page }) => {
  const read = (transport: string) =>
    page.evaluate(async (transport) => {
      const analyzer = await start({ transport });
      const { port } = new SharedWorker('shared.js', { type: 'module' });
      const handle = analyzer.createReader();
      port.postMessage(handle, handle.transfer);
      const { data } = await new Promise((resolve) => {
        port.onmessage = resolve;
      });
      // The reader has closed, and the analyzer runs on.
      await nextFrame(analyzer);
      return data;
    }, transport);
  expect([await read('messages'), await read('shared-memory')]).toEqual(['a frame', 'shared-memory-unavailable']);
});
