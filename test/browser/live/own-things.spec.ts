import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { chromium } from '@playwright/test';
import { build } from 'vite';
import demoConfig from '../../../vite.config.js';
import { chromiumOptions } from '../../support/chromium.js';
import { expect, test, withFlags } from './page.js';

// These need Chromium's flags, or a real gesture. The cases that any engine can run are in the conformance suite.

const LOOPBACK_ONLY = `unshare --map-root-user --net sh -c 'ip link set lo up && exec "$@"' sh`;

test('a remote WebRTC stream that no element plays is heard', async ({ site }, testInfo) => {
  test.skip(
    spawnSync('sh', ['-c', `${LOOPBACK_ONLY} true`]).status !== 0,
    'It runs only where loopback is the only network.',
  );
  const { executablePath, args } = chromiumOptions(
    '--allow-loopback-in-peer-connection',
    '--disable-features=WebRtcHideLocalIpsWithMdns',
    '--autoplay-policy=no-user-gesture-required',
  );
  const launcher = testInfo.outputPath('chromium.sh');
  writeFileSync(launcher, `#!/bin/sh\nexec ${LOOPBACK_ONLY} '${executablePath}' "$@"\n`, { mode: 0o755 });
  const browser = await chromium.launch({ executablePath: launcher, args });
  try {
    const page = await browser.newPage();
    // The server is outside this browser's network, so the test fetches for it.
    await page.route(`${site.origin}/**`, async (route) => route.fulfill({ response: await route.fetch() }));
    await page.goto(`${site.origin}/plain/`);
    const rms = await page.evaluate(async () => {
      const context = new AudioContext();
      const [tone, sent] = [new OscillatorNode(context), context.createMediaStreamDestination()];
      tone.connect(new GainNode(context, { gain: 0.5 })).connect(sent);
      tone.start();
      const [caller, callee] = [new RTCPeerConnection(), new RTCPeerConnection()];
      caller.onicecandidate = ({ candidate }) => callee.addIceCandidate(candidate);
      callee.onicecandidate = ({ candidate }) => caller.addIceCandidate(candidate);
      caller.addTrack(sent.stream.getTracks()[0], sent.stream);
      await caller.setLocalDescription();
      await callee.setRemoteDescription(caller.localDescription);
      await callee.setLocalDescription();
      await caller.setRemoteDescription(callee.localDescription);

      const analyzer = await start({ source: new MediaStream([callee.getReceivers()[0].track]) });
      for await (const { rms, time } of analyzer.frames()) if (Math.abs(rms - 0.354) < 0.01 || time > 20) return rms;
    });
    expect(Math.abs(rms - 0.5 * Math.SQRT1_2)).toBeLessThan(0.011);
  } finally {
    await browser.close();
  }
});

test('an output device of 384 kHz is heard', async ({ page }) => {
  await page.mouse.click(10, 10);
  const { inputRate, rms } = await page.evaluate(async () => {
    // A context takes the rate of the output device.
    window.AudioContext = new Proxy(AudioContext, {
      construct: (Native, [options]) => new Native({ sampleRate: 384000, ...options }),
    });
    const source = Object.assign(new Audio(humUrl()), { loop: true });
    const analyzer = await start({ source, config: { sampleRate: 16000, stft: { fftSize: 512 } } });
    await source.play();
    for await (const { rms, time } of analyzer.frames()) {
      if (Math.abs(rms - Math.SQRT1_2) < 0.01 || time > 20) return { ...analyzer.info, rms };
    }
  });
  expect([inputRate, rms]).toEqual([384000, expect.closeTo(Math.SQRT1_2, 1)]);
});

test('a muted video that autoplays goes on when an analyzer has come and gone, and a click unmutes it', ({ site }) =>
  withFlags(
    (flags) => [...flags, '--autoplay-policy=document-user-activation-required'],
    async (page) => {
      const logged = page.waitForEvent('console', (message) => message.type() === 'log');
      await page.goto(`${site.origin}/plain/?video`, { waitUntil: 'commit' });
      expect((await logged).text()).toBe('suspended');
      await page.mouse.click(10, 10);
      const played = () => page.evaluate(() => video.currentTime - unmutedAt);
      await expect.poll(played).toBeGreaterThan(1);
    },
  ));

test('an element keeps its output device', async ({ page }) => {
  await page.mouse.click(10, 10);
  const { wanted, used } = await page.evaluate(async () => {
    await (await start()).close();
    const { deviceId } = (await navigator.mediaDevices.enumerateDevices()).findLast(
      ({ kind }) => kind === 'audiooutput',
    );
    const element = new Audio(humUrl());
    await element.setSinkId(deviceId);
    await start({ source: element });
    return { wanted: deviceId, used: opened.contexts.at(-1).deref().sinkId };
  });
  expect([used, used === 'default']).toEqual([wanted, false]);
});

test('a page that is opened from disk works', async ({ page }, testInfo) => {
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    publicDir: false,
    resolve: demoConfig.resolve,
    build: {
      write: false,
      minify: false,
      modulePreload: false,
      rolldownOptions: { input: `${import.meta.dirname}/main.ts`, output: { codeSplitting: false } },
    },
  });
  const path = testInfo.outputPath('page.html');
  writeFileSync(path, `<!doctype html><meta charset="utf-8"><script type="module">${output[0].code}</script>`);
  await page.goto(pathToFileURL(path).href);
  const frame = await page.evaluate(async () => nextFrame(await start({ features: ['pitch'] })));
  expect(frame.index).toBe(0);
});
