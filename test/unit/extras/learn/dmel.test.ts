import { describe, expect, test } from 'vitest';
import { DmelNetwork } from '../../../../src/extras/learn/dmel-network.js';
import { DmelTrainer } from '../../../../src/extras/learn/dmel-trainer.js';
import { createClassifier, dmel, fitDmel, loadModel } from '../../../../src/extras/learn/index.js';
import { analyze } from '../../../../src/index.js';
import { multiply, plainFilters, plainPad, plainPower, plainWindow, range } from '../../../support/plain-dsp.js';
import { pulseClips, pulseConfig, SIGMA } from '../../../support/pulse-data.js';
import { babble, maxError, noise, peak, seededRandom } from '../../../support/signals.js';
import { soundClips } from '../../../support/sound-classes.js';

const RATE = 8000;
const featuresOf = ({ feature, config }, clip, rate = RATE) =>
  analyze(clip, rate, { features: [feature], config })[feature];

/** Equations 1, 2 and 5 of the paper, in float64. */
function plainDmel(clip, feature, { windowSize, fftSize = windowSize, hopSize }, gaussianWidth) {
  const window = plainWindow({ window: 'gaussian', windowSize, gaussianWidth });
  const padded = plainPad([...clip], 'zeros', windowSize / 2, windowSize / 2);
  const mel = { bands: 64, minHz: 0, maxHz: RATE / 2, scale: 'htk', triangles: 'hz', norm: 'none' };
  const filters = plainFilters(mel, RATE, fftSize);
  return range(1 + Math.floor(clip.length / hopSize)).flatMap((frame) => {
    const windowed = window.map((weight, n) => weight * padded[frame * hopSize + n]);
    const power = plainPower(windowed, fftSize);
    return feature === 'power' ? power : multiply(filters, power).map((energy) => Math.log(energy + 1e-10));
  });
}

describe('the derivative in λ', () => {
  test.each([
    ['power', { gaussianWidth: 1.276, windowSize: 128, fftSize: 256, hopSize: 200 }],
    ['power', { gaussianWidth: 31.9, windowSize: 128, fftSize: 256, hopSize: 200 }],
    ['logMel', { gaussianWidth: 13.3, windowSize: 128, hopSize: 160 }],
    ['logMel', { gaussianWidth: 46.7, windowSize: 512, hopSize: 400 }],
    ['logMel', { gaussianWidth: 40, windowSize: 250, fftSize: 250, hopSize: 300 }],
    ['logMel', { gaussianWidth: 160, windowSize: 1024, hopSize: 700 }],
  ])('of %s agrees with finite differences of the formula: %o', (feature, stft) => {
    const clip = babble(RATE, 1200);
    const width = stft.gaussianWidth;
    const step = 1e-5 * width;
    const [below, above] = [-step, step].map((shift) => plainDmel(clip, feature, stft, width + shift));
    const expected = above.map((value, at) => (value - below[at]) / (2 * step));
    const { derivative } = dmel(clip, RATE, { feature, config: { stft } });
    expect(maxError(derivative.data, expected) / peak(expected)).toBeLessThan(1e-3);
  });

  test.each([
    ['power', []],
    ['logMel', []],
    ['logMel', [3, 4]],
  ])('of the loss on %s, through the blocks %j, agrees with finite differences', async (feature, channels) => {
    const batch = Object.values(soundClips({ takes: 2 })).flatMap((clips, target) =>
      clips.map((clip) => ({ clip, firstFrame: 2, target })),
    );
    const config = { normalize: { logMel: { mean: -3, deviation: 4 } } };
    const trainerAt = (gaussianWidth) => {
      const rates = { optimizer: 'sgd', learningRate: 1e-3, windowLearningRate: 1 };
      const random = seededRandom(1);
      const network = new DmelNetwork(
        { frames: 5, width: feature === 'power' ? 129 : 64, channels, classes: 3 },
        random,
      );
      const { parameters } = network.layers;
      // Positive kernels and biases keep the ReLUs away from their corner, which finite differences cannot cross.
      for (const { values } of parameters.slice(0, -2)) values.set(values.map((value) => Math.abs(value) || 5));
      const { values: lastWeights } = parameters.at(-2);
      lastWeights.set(lastWeights.map(() => (channels.length > 0 ? 0.2 : 0.01) * (random() - 0.5)));
      const front = { config, feature, sampleRate: RATE, gaussianWidth };
      return new DmelTrainer({ ...front, network, ...rates, pace: async () => {} });
    };
    // The loss is in float32, so the step must be wide, and the stencil of fourth order.
    const [a, b, c, d] = await Promise.all([29.5, 29.75, 30.25, 30.5].map((width) => trainerAt(width).evaluate(batch)));
    const expected = (a.loss - 8 * b.loss + 8 * c.loss - d.loss) / (12 * 0.25);
    const trainer = trainerAt(30);
    await trainer.learn(batch);
    expect(Math.abs((30 - trainer.gaussianWidth) / expected - 1)).toBeLessThan(1e-3);
  });
});

test.each([
  ['power', 8000, { stft: { gaussianWidth: 6, fftSize: 256 } }],
  ['logMel', 8000, { stft: { hopSize: 5000 } }],
  ['logMel', 44100, { sampleRate: 16000, mel: { bands: 23 }, normalize: { logMel: { mean: -4, deviation: 3 } } }],
  ['logMel', 8000, { stft: { gaussianWidth: 2000 } }],
])('%s from %i Hz is, bit for bit, what analyze gives: %j', (feature, rate, given) => {
  const clip = babble(rate, 14001);
  const { values, config } = dmel(clip, rate, { feature, config: given });
  const expected = featuresOf({ feature, config }, clip, rate);
  expect(values.shape).toEqual(expected.shape);
  expect(maxError(values.data, expected.data)).toBe(0);
});

test('dmel refuses a clip whose frames would not fit in memory', () => {
  const options = { feature: 'power', config: { stft: { fftSize: 32768, hopSize: 1 } } };
  const error = { code: 'invalid-input', message: expect.stringMatching(/80001 frames of power.*over the limit/) };
  expect(() => dmel(new Float32Array(80000), RATE, options)).toThrow(expect.objectContaining(error));
});

test('the FFT follows the window as in the paper', () => {
  const sizeAt = (ms) => dmel(babble(RATE, 80), RATE, { config: { stft: { gaussianWidth: (8 * ms) / 6 } } }).config;
  expect([10, 35, 300].map((ms) => sizeAt(ms).stft.windowSize)).toEqual([128, 512, 4096]);
});

describe('fitDmel', () => {
  const quick = { inputRate: RATE, epochs: 5 };

  test('with its defaults, classifies new takes that come at another rate', async () => {
    const model = await fitDmel(soundClips(), { inputRate: RATE, epochs: 30 });
    const classify = createClassifier(model);
    for (const [label, clips] of Object.entries(soundClips({ rate: 16000, seed: 2, takes: 3 }))) {
      for (const clip of clips) expect(classify(featuresOf(model, clip, 16000)).label).toBe(label);
    }
  });

  test('with a convolutional network, finds a sound at a place where it was never shown', async () => {
    const placedAt = (start, seed) =>
      Object.entries(soundClips({ seconds: 0.08, takes: 4, seed })).map(([label, takes]) => [
        label,
        takes.map((take) => noise(2400, seed, 0.005).map((hiss, at) => hiss + (take[at - start] ?? 0))),
      ]);
    const options = { network: 'convolutional', channels: [8, 8], config: { mel: { bands: 16 } }, validation: 0 };
    const fitted = await fitDmel(Object.fromEntries(placedAt(400, 1)), { inputRate: RATE, ...options, epochs: 60 });
    const model = loadModel(JSON.stringify(fitted));
    const classify = createClassifier(model);
    for (const [label, clips] of placedAt(1440, 2)) {
      for (const clip of clips) expect(classify(featuresOf(model, clip)).label).toBe(label);
    }
  });

  test.each([
    ['linear', {}],
    ['convolutional', { channels: [3, 5] }],
  ])(
    'keeps the best epoch of a %s network, whose loss the model gives again from analyze',
    async (network, options) => {
      const validation = soundClips({ rate: 22050, seed: 2, takes: 2, seconds: 0.25 });
      const reports = [];
      const model = await fitDmel(soundClips({ rate: 22050, takes: 4 }), {
        inputRate: 22050,
        config: { sampleRate: RATE },
        network,
        ...options,
        frames: 10,
        epochs: 6,
        validation,
        onProgress: (progress) => reports.push(progress),
      });
      const classify = createClassifier(model);
      const losses = model.labels.flatMap((label, target) =>
        validation[label].map((clip) => {
          const data = featuresOf(model, clip, 22050).data.subarray(8 * 64, 18 * 64);
          return -Math.log(classify({ data, shape: [10, 64] }).probabilities[target]);
        }),
      );
      const [best] = reports.toSorted((a, b) => a.validation.loss - b.validation.loss);
      expect(reports.map(({ epoch }) => epoch)).toEqual([1, 2, 3, 4, 5, 6]);
      expect(model.config.stft.gaussianWidth).toBe(best.gaussianWidth);
      expect(losses.reduce((sum, loss) => sum + loss) / losses.length).toBeCloseTo(best.validation.loss, 5);
    },
  );

  test('moves a window that is too short towards the width of the pulses', async () => {
    const model = await fitDmel(pulseClips(300, seededRandom(1)), {
      inputRate: RATE,
      feature: 'power',
      config: pulseConfig(SIGMA / 5),
      optimizer: 'sgd',
      learningRate: 1e-3,
      batchSize: 16,
      epochs: 2,
    });
    expect(Math.abs(Math.log(model.config.stft.gaussianWidth / SIGMA))).toBeLessThan(Math.log(3));
  });

  test('leaves the window alone at a rate of 0, and stops when its patience ends', async () => {
    const { hum, hiss } = soundClips({ takes: 2 });
    const epochs = [];
    const model = await fitDmel(
      { hum, hiss },
      {
        inputRate: RATE,
        config: { stft: { gaussianWidth: 20 } },
        windowLearningRate: 0,
        // Every epoch is worse than the last on swapped labels.
        validation: { hum: hiss, hiss: hum },
        patience: 3,
        onProgress: ({ epoch }) => epochs.push(epoch),
      },
    );
    expect(epochs).toEqual([1, 2, 3, 4]);
    expect(model.config.stft.gaussianWidth).toBe(20);
  });

  test('gives the same model for the same seed, even from one clip of a class', async () => {
    const clips = { ...soundClips({ takes: 4 }), hum: soundClips({ takes: 1 }).hum };
    const [first, again, other] = await Promise.all(
      [1, 1, 2].map(async (seed) => JSON.stringify(await fitDmel(clips, { ...quick, batchSize: 4, seed }))),
    );
    expect(again).toBe(first);
    expect(other).not.toBe(first);
  });

  test('lets a timer abort it', async () => {
    const signal = AbortSignal.timeout(30);
    const fit = fitDmel(soundClips(), { inputRate: RATE, epochs: 1e6, patience: 1e6, signal });
    await expect(fit).rejects.toMatchObject({ code: 'aborted', cause: { name: 'TimeoutError' } });
  });

  test.each([
    [{ hum: [new Float32Array(800)] }, {}, 'invalid-input', /whistle.*21 frames, and the first clip 11/],
    [{}, { frames: 22 }, 'invalid-input', /fewer than frames \(22\)/],
    [{}, { validation: { hum: soundClips().hum, hiss: soundClips().hiss } }, 'invalid-input', /class 'whistle'/],
    [{}, { config: { stft: { window: 'hann' } } }, 'invalid-option', /'gaussian'/],
    [{}, { config: { wholeClip: { normalize: 'all' } } }, 'invalid-option', /wholeClip/],
    [{}, { config: { mel: { exponent: 1 } } }, 'invalid-option', /mel.exponent/],
    [{}, { feature: 'power', standardize: true }, 'invalid-option', /standardize/],
    [{}, { channels: [8] }, 'invalid-option', /channels has no effect on the linear/],
    [{}, { network: 'convolutional', channels: [8, 0] }, 'invalid-option', /channels\[1\] is 0/],
    [
      {},
      { network: 'convolutional', channels: [512], config: { stft: { hopSize: 1 }, mel: { bands: 128 } } },
      'invalid-input',
      /1601 frames of 128 values.*over the limit/,
    ],
    [{}, { epoch: 3 }, 'invalid-option', /Did you mean epochs/],
    [{}, { inputRate: undefined }, 'invalid-option', /inputRate/],
  ])('refuses bad input %#', async (clips, options, code, message) => {
    const fit = fitDmel({ ...soundClips({ takes: 1 }), ...clips }, { ...quick, ...options });
    await expect(fit).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  });
});
