import { expect, test } from '@playwright/test';
import { chromiumOptions } from '../../support/chromium.js';

test.use({ launchOptions: chromiumOptions('--autoplay-policy=no-user-gesture-required') });

/** In the page: fits a model to clips at 44.1 kHz, and saves it. */
async function fitAndSave(kind) {
  const { fitDmel, fitMixtures } = await import('/dist/standalone/learn.js');
  const { soundClips } = await import('/test/support/sound-classes.ts');
  const clips = soundClips({ rate: 44100, seconds: 0.3 });
  const stft = { fftSize: 512, hopSize: 160 };
  const model = await (kind === 'dmel'
    ? fitDmel(clips, { inputRate: 44100, config: { sampleRate: 16000 }, frames: 20, epochs: 20 })
    : fitMixtures(clips, { inputRate: 44100, config: { sampleRate: 16000, stft, mel: { bands: 40 } } }));
  localStorage.setItem('model', JSON.stringify(model));
}

/** In the page: loads the model, and classifies new takes that play one after another at 48 kHz. */
async function loadAndListen() {
  const { analyze, createAnalyzer } = await import('/dist/standalone/index.js');
  const { createClassifier, loadModel } = await import('/dist/standalone/learn.js');
  const { soundClips } = await import('/test/support/sound-classes.ts');
  const { maxError } = await import('/test/support/signals.ts');
  const model = loadModel(localStorage.getItem('model'));
  const { feature, config, frames = 20 } = model;
  const classify = createClassifier(model);
  const seconds = 0.7;
  const takes = Object.entries(soundClips({ rate: 48000, seconds, takes: 1, seed: 2 }));

  const context = new AudioContext({ sampleRate: 48000 });
  const buffer = context.createBuffer(1, takes.length * takes[0][1][0].length, 48000);
  for (const [at, [, [clip]]] of takes.entries()) buffer.copyToChannel(clip, 0, at * clip.length);
  const source = new AudioBufferSourceNode(context, { buffer });
  const analyzer = await createAnalyzer({ source, features: [feature, 'waveform'], config, bufferSeconds: 60 });
  const windows = [];
  analyzer.subscribeWindow({ feature, frames, stride: 5 }, (window) => windows.push(window));

  // The samples that the worklet saw: each frame is centred on its hop.
  const { hopSize } = config.stft;
  const heard = [];
  let onset: number;
  await new Promise((resolve) => {
    analyzer.subscribe(({ index, waveform }) => {
      const hop = waveform.subarray(waveform.length / 2, waveform.length / 2 + hopSize);
      heard.length = index * hopSize;
      heard.push(...hop);
      if (hop.some((sample) => sample !== 0)) onset ??= index;
      if ((index - onset) * analyzer.info.hopDuration > buffer.duration + 0.1) resolve();
    });
    source.start(context.currentTime + 0.2);
  });
  const { hopDuration } = analyzer.info;
  await analyzer.close();
  await context.close();

  const offline = analyze(Float32Array.from(heard), 16000, { features: [feature], config })[feature];
  const takeAt = (index) => Math.floor(((index - onset) * hopDuration) / seconds);
  const margin = 6;
  return windows
    .filter(({ index }) => takes[takeAt(index)] && takeAt(index - margin) === takeAt(index + frames + margin))
    .map(({ data, shape, index }) => ({
      played: takes[takeAt(index)][0],
      named: classify({ data, shape }).label,
      error: maxError(data, offline.data.subarray(index * shape[1], (index + frames) * shape[1])),
    }));
}

for (const kind of ['dmel', 'mixtures']) {
  test(`a ${kind} model is fitted, saved and loaded, and names live sounds from the worklet`, async ({ page }) => {
    await page.goto('/test/support/blank.html');
    await page.evaluate(fitAndSave, kind);
    await page.reload();
    const verdicts = await page.evaluate(loadAndListen);

    const played = verdicts.map((verdict) => verdict.played);
    expect([...new Set(played)]).toEqual(['hum', 'whistle', 'hiss']);
    expect(played.length).toBeGreaterThanOrEqual(18);
    expect(verdicts.map(({ named }) => named)).toEqual(played);
    expect(Math.max(...verdicts.map(({ error }) => error)), 'live windows against analyze').toBe(0);
  });
}

/** In the page: teaches a word from takes at 44.1 kHz, and saves it. */
async function teachWord() {
  const { fitWords } = await import('/dist/standalone/learn.js');
  const { takesOf } = await import('/test/support/spoken-words.ts');
  localStorage.setItem('word', JSON.stringify(await fitWords({ why: takesOf('why', 44100) }, { inputRate: 44100 })));
}

/** In the page: listens to a muted microphone, joined after a second by the word among silence, music and another word. */
async function listenForWord() {
  const { createAnalyzer } = await import('/dist/standalone/index.js');
  const { createSpotter, loadModel } = await import('/dist/standalone/learn.js');
  const { inSequence, music, sayWord } = await import('/test/support/spoken-words.ts');
  const model = loadModel(localStorage.getItem('word'), 'words');
  const rate = 48000;
  const say = (word, seed) => sayWord(word, { rate, seed });
  const { samples, starts } = inSequence(rate, [
    say('why', 6),
    0.5,
    music(rate, 1.5),
    say('yaw', 7),
    0.2,
    say('why', 8),
  ]);

  const context = new AudioContext({ sampleRate: rate });
  const buffer = context.createBuffer(1, samples.length, rate);
  buffer.copyToChannel(samples, 0);
  const player = new AudioBufferSourceNode(context, { buffer });
  const microphone = await navigator.mediaDevices.getUserMedia({ audio: true });
  microphone.getTracks()[0].enabled = false;
  const source = context.createGain();
  context.createMediaStreamSource(microphone).connect(source);
  player.connect(source);

  const { feature, config } = model;
  const analyzer = await createAnalyzer({ source, features: [feature], config, bufferSeconds: 60 });
  const spot = createSpotter(model);
  const words = [];
  const windows = analyzer.windows({ feature, frames: 5, stride: 5 });
  const start = context.currentTime + 1;
  player.start(start);
  for await (const window of windows) {
    words.push(...spot(window));
    if (window.time > start + buffer.duration + 0.5) break;
  }
  await analyzer.close();
  await context.close();
  return { words, saidAt: [start + starts[0], start + starts[3]] };
}

test('a taught word is heard live, and a muted microphone, silence, music and another word raise nothing', async ({
  page,
}) => {
  await page.goto('/test/support/blank.html');
  await page.evaluate(teachWord);
  await page.reload();
  const { words, saidAt } = await page.evaluate(listenForWord);
  expect(words).toMatchObject(saidAt.map((time) => ({ label: 'why', time: expect.closeTo(time, 1) })));
});
