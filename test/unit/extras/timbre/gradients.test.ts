import { expect, test } from 'vitest';
import { arseLoss } from '../../../../src/extras/timbre/arse-loss.js';
import { completeConfig } from '../../../../src/extras/timbre/config.js';
import { FrontEnd } from '../../../../src/extras/timbre/front-end.js';
import { applyMask, maskWidth } from '../../../../src/extras/timbre/mask.js';
import { Vae } from '../../../../src/extras/timbre/vae.js';
import { createVoice } from '../../../../src/extras/timbre/voice.js';
import { seededRandom } from '../../../../src/random.js';
import {
  expectGradient,
  expectLayerGradients,
  expectLossGradient,
  randomTensor,
  randomValues,
} from '../nn/gradients.js';

test('the ARSE loss is the mean in dB, and has its gradient', () => {
  const target = Float32Array.of(300, 400, 0, 500);
  expect(arseLoss(Float32Array.of(300, 350, 5, 500), target, 2).value).toBeCloseTo((-20 - 40) / 2, 2);
  const predicted = randomValues(12, 1);
  expectLossGradient(predicted, () => arseLoss(predicted, randomValues(12, 2), 3));
});

test('the mask has its gradient', () => {
  const bins = 40;
  const fits = {
    logCombShares: randomValues(2 * bins, 2),
    logFlatShares: randomValues(2 * bins, 3),
    volumes: Float32Array.of(2, 5),
  };
  const layer = { parameters: [], forward: (input) => applyMask(input, fits, bins) };
  expectLayerGradients(layer, randomTensor([1, 2, maskWidth(bins)]));
});

test("the VAE's loss has its gradient in every weight", () => {
  const frontEnd = new FrontEnd(completeConfig({ mel: { bands: 16 } }));
  const vae = new Vae(16, { units: [3], latents: 2 });
  for (const [index, { values }] of vae.parameters.entries()) {
    // The first layer has many inputs. Weights as small in the others would sink the gradient in the loss's rounding.
    const size = index === 0 ? 0.05 : 0.3;
    values.set(randomValues(values.length, index).map((value) => size * value));
  }
  // These biases keep each ReLU well away from its corner, where differences mean nothing.
  for (const hiddenBiases of [vae.parameters[1], vae.parameters[5]]) hiddenBiases.values.set([3, -3, 2]);
  const batch = [55, 67].map((note) => ({
    voice: createVoice(frontEnd, note),
    loudness: randomValues(2 * 16, note).map(Math.abs),
  }));
  const measure = () => vae.learn(batch, 0.1, seededRandom(1));
  measure();
  const gradients = vae.parameters.map(({ gradient }) => gradient.slice());
  for (const [index, { values }] of vae.parameters.entries()) expectGradient(gradients[index], values, measure);
});
