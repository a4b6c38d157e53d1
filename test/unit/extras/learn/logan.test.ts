import { describe, expect, test } from 'vitest';
import { MixtureFit, varianceFloors } from '../../../../src/extras/learn/em.js';
import { createClassifier, fitBasis, fitDmel, fitMixtures, loadModel } from '../../../../src/extras/learn/index.js';
import { analyze, presets } from '../../../../src/index.js';
import { extractAll, rowsOf } from '../../../support/frames.js';
import { matchedPairs } from '../../../support/matched-pairs.js';
import { multiply, range } from '../../../support/plain-dsp.js';
import { babble, maxError, seededRandom } from '../../../support/signals.js';
import { soundClips } from '../../../support/sound-classes.js';
import { mean } from '../../../support/statistics.js';

const RATE = 8000;
const config = { stft: { fftSize: 256, hopSize: 80 }, mel: { bands: 20 }, mfcc: { count: 8 } };
const mfccOf = (model, clip, rate = RATE) => analyze(clip, rate, { features: ['mfcc'], config: model.config }).mfcc;

describe('Gaussian mixtures', () => {
  test('EM recovers overlapping Gaussians, and never loses likelihood', async () => {
    const truth = [
      { weight: 0.3, means: [-2, 1000], variances: [1, 4] },
      { weight: 0.7, means: [1, 1002], variances: [2, 0.25] },
    ];
    const random = seededRandom(1);
    const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
    const frames = range(8000).map(() => {
      const { means, variances } = truth[random() < truth[0].weight ? 0 : 1];
      return Float32Array.from(means, (centre, column) => centre + Math.sqrt(variances[column]) * normal());
    });
    const fit = new MixtureFit(frames, varianceFloors(frames), async () => {});
    await fit.start(2, random);
    for (let step = 0, last = Number.NEGATIVE_INFINITY; step < 40; step++) {
      const logLikelihood = await fit.step();
      expect(logLikelihood).toBeGreaterThan(last - 1e-9);
      last = logLikelihood;
    }
    for (const [at, found] of fit.components.toSorted((a, b) => a.weight - b.weight).entries()) {
      expect(Math.abs(found.weight - truth[at].weight)).toBeLessThan(0.02);
      expect(maxError(found.means, truth[at].means)).toBeLessThan(0.15);
      const ratios = found.variances.map((variance, column) => variance / truth[at].variances[column]);
      expect(maxError(ratios, [1, 1])).toBeLessThan(0.1);
    }
  });

  test('a score is the mean log-density of the frames', () => {
    const gaussian = (weight, centre, variance) => ({ weight, means: [centre], variances: [variance] });
    const density = (x, centre, variance) =>
      Math.exp(-((x - centre) ** 2) / (2 * variance)) / Math.sqrt(2 * Math.PI * variance);
    const classify = createClassifier({
      version: 1,
      kind: 'mixtures',
      config: { sampleRate: RATE, mfcc: { count: 1 } },
      feature: 'mfcc',
      labels: ['one', 'two'],
      mixtures: [[gaussian(1, 0, 1)], [gaussian(0.25, -1, 4), gaussian(0.75, 3, 0.5)]],
    });
    const { label, scores } = classify({ data: Float32Array.of(0.5, 3), shape: [2, 1] });
    const expected = [(x) => density(x, 0, 1), (x) => 0.25 * density(x, -1, 4) + 0.75 * density(x, 3, 0.5)];
    expect(scores).toEqual(expected.map((at) => expect.closeTo(Math.log(at(0.5) * at(3)) / 2, 12)));
    expect(label).toBe('two');
  });

  test('classify new takes that come at another rate, digital silence among them', async () => {
    const clipsAt = (rate, seed) => ({ ...soundClips({ rate, seed }), silence: [new Float32Array(rate)] });
    const labels = new Set();
    const onProgress = ({ label }) => labels.add(label);
    const model = await fitMixtures(clipsAt(RATE, 1), { inputRate: RATE, config, onProgress });
    const classify = createClassifier(loadModel(JSON.stringify(model)));
    for (const [label, clips] of Object.entries(clipsAt(11025, 2))) {
      for (const clip of clips) expect(classify(mfccOf(model, clip, 11025)).label).toBe(label);
    }
    expect([...labels]).toEqual(model.labels);
    expect(model.mixtures.map((components) => components.length)).toEqual([8, 8, 8, 1]);
  });

  test('are not swayed by a band that never changed in training', async () => {
    const dense = { stft: { fftSize: 64, hopSize: 80 }, mel: { bands: 64 } };
    const model = await fitMixtures(soundClips(), { inputRate: RATE, feature: 'logMel', config: dense, components: 2 });
    const { logMel, info } = analyze(soundClips({ seed: 2 }).hiss[0], RATE, { features: ['logMel'], config: dense });
    expect(info.emptyBands).toContain(0);
    logMel.data[0] += 20;
    expect(createClassifier(model)(logMel).label).toBe('hiss');
  });

  test('need a frame for each component', async () => {
    const fit = fitMixtures(soundClips({ takes: 1 }), { inputRate: RATE, config, components: 32 });
    await expect(fit).rejects.toThrow(/clips\['hum'\] gives 21 frames, too few for 32/);
  });
});

describe('the Karhunen-Loève basis', () => {
  const clip = babble(RATE, 2 * RATE);

  test.each([
    ['a plain config', config],
    ['the logarithm first', { ...config, compression: { beforeFilters: true } }],
    ['a normalised logMel', { ...config, normalize: { logMel: { deviation: 9 } }, logEnergy: { inLogMel: 'first' } }],
    [
      'a preset with a floor',
      presets.librosa({ sr: RATE, n_fft: 256, hop_length: 80, n_mels: 20, n_mfcc: 6, top_db: 30 }),
    ],
  ])('leaves mfcc uncorrelated, with the eigenvalues as variances, under %s', async (_, given) => {
    const model = loadModel(JSON.stringify(await fitBasis([clip], { inputRate: RATE, config: given })), 'basis');
    const { basis } = model.config.mfcc;
    const rows = rowsOf(mfccOf(model, clip));
    const centred = basis.map((_, column) => {
      const values = rows.map((row) => row[column]);
      const centre = mean(values);
      return values.map((value) => (value - centre) / Math.sqrt((rows.length - 1) * model.eigenvalues[column]));
    });
    for (const index of basis.keys()) {
      const unit = basis.map((_, other) => (other === index ? 1 : 0));
      expect(maxError(multiply(basis, basis[index]), unit)).toBeLessThan(1e-12);
      expect(maxError(multiply(centred, centred[index]), unit)).toBeLessThan(1e-4);
    }
    expect(model.eigenvalues).toEqual(model.eigenvalues.toSorted((a, b) => b - a));
  });

  test('takes the place of the DCT in a stream', async () => {
    const model = await fitBasis([clip], { inputRate: RATE, config });
    const frames = extractAll({ inputRate: RATE, features: ['logMel', 'mfcc'], config: model.config }, clip, [128]);
    const errors = frames.map(({ logMel, mfcc }) => maxError(mfcc, multiply(model.config.mfcc.basis, logMel)));
    expect(Math.max(...errors)).toBeLessThan(1e-4);
    expect(frames[0].mfcc).toHaveLength(8);
  });

  test.each([
    [[], /clips has no clips/],
    [[new Float32Array(RATE)], /All frames of clips are the same/],
    [[babble(RATE, 100)], /2 frames, too few for 8/],
  ])('refuses clips that have none %#', async (clips, message) => {
    await expect(fitBasis(clips, { inputRate: RATE, config })).rejects.toThrow(message);
  });
});

describe.each([fitDmel, fitMixtures])('%o', (fit) => {
  const { hum } = soundClips({ takes: 1 });

  test.each([
    [{ hum, clap: [] }, /clips\['clap'\] has no clips/],
    [{ hum, clap: [new Float32Array(0)] }, /clips\['clap'\]\[0\] has no samples/],
    [{ hum, clap: [hum[0].with(7, Number.NaN)] }, /clips\['clap'\]\[0\]\[7\] is NaN/],
    [{ hum, clap: hum[0] }, /Pass an array of Float32Arrays/],
    [{ hum, clap: [[0, 1]] }, /Pass a Float32Array/],
    [{ hum }, /needs 2 to 200 classes/],
    [[hum, hum], /under each label/],
  ])('names the bad clip %#', async (clips, message) => {
    const error = { code: 'invalid-input', message: expect.stringMatching(message) };
    await expect(fit(clips, { inputRate: RATE })).rejects.toMatchObject(error);
  });

  test('can be aborted from its progress', async () => {
    const controller = new AbortController();
    const options = { inputRate: RATE, signal: controller.signal, onProgress: () => controller.abort() };
    await expect(fit(soundClips(), options)).rejects.toMatchObject({ code: 'aborted' });
  });

  test('takes as many classes as it says', async () => {
    const clips = Object.fromEntries(range(200).map((label) => [label, [babble(RATE, 64, label)]]));
    const small = { stft: { fftSize: 32 }, mel: { bands: 4 } };
    const options = fit === fitDmel ? { epochs: 1 } : { components: 1 };
    expect(loadModel(await fit(clips, { inputRate: RATE, config: small, ...options })).labels).toHaveLength(200);
  });
});

test('the matched-pairs statistic is the mean difference over its standard error', () => {
  // The differences 1, 2, 3 and 6 have a mean of 3 and a sample variance of 14 / 3.
  const statistic = 3 / Math.sqrt(14 / 3 / 4);
  expect(matchedPairs([0, 1, 2, 0], [1, 3, 5, 6])).toBeCloseTo(statistic, 12);
  expect(matchedPairs([1, 3, 5, 6], [0, 1, 2, 0])).toBeCloseTo(-statistic, 12);
  expect(matchedPairs([1, 2], [1, 2])).toBe(0);
});
