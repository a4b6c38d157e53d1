// The network that estimates a clean spectrogram from a noisy one, its time and its digit.
import type { Random } from '../../src/extras/learn/random.js';
import { relu } from '../../src/extras/nn/activations.js';
import { dense } from '../../src/extras/nn/dense.js';
import { heUniform, type Layer, sequence, type Tensor, zeros } from '../../src/extras/nn/layer.js';
import { meanSquaredError } from '../../src/extras/nn/losses.js';
import { addTo, joinRows } from '../../src/extras/nn/rows.js';
import { pickOne } from '../../src/extras/timbre/training.js';
import { addNoise, gaussianNoise, removeNoise, signalShare } from './process.js';
import { DIGITS, type Example, toDecibels, toStandard, VALUES } from './spectrograms.js';
import { train } from './training.js';

const TIME_WAVES = 16;
const INPUTS = VALUES + DIGITS + TIME_WAVES;
const UNITS = 384;
const BATCH_SIZE = 64;
const SAMPLING_STEPS = 40;
/** One value among 1280 is easily drowned, so the digit is told loudly. */
const DIGIT_GAIN = 8;

/** input + layer(input) */
function residual(layer: Layer): Layer {
  return {
    parameters: layer.parameters,
    forward(input) {
      const { output, backward } = layer.forward(input);
      return {
        output: { data: addTo(output.data.slice(), input.data), shape: input.shape },
        backward: (outputGradient) => addTo(backward(outputGradient), outputGradient),
      };
    },
  };
}

export function createDenoiser(random: Random): Layer {
  const initialize = heUniform(random);
  // With a last layer of zeros, a block starts as no change.
  const block = (): Layer =>
    residual(sequence(relu, dense(UNITS, UNITS, initialize), relu, dense(UNITS, UNITS, zeros)));
  return sequence(dense(INPUTS, UNITS, initialize), block(), block(), dense(UNITS, VALUES, zeros));
}

function inputRow(noisy: Float32Array, time: number, digit: number): Float32Array {
  const row = new Float32Array(INPUTS);
  // The less there is to learn from the values, the less they count: at time 1 only the digit is left.
  const trust = Math.sqrt(signalShare(time));
  for (let at = 0; at < VALUES; at++) row[at] = trust * noisy[at]!;
  row[VALUES + digit] = DIGIT_GAIN;
  for (let wave = 0; wave < TIME_WAVES; wave += 2) {
    const angle = (Math.PI * time * (wave + 1)) / 2;
    row.set([Math.sin(angle), Math.cos(angle)], VALUES + DIGITS + wave);
  }
  return row;
}

function batchOf(rows: Float32Array[]): Tensor {
  return { data: joinRows(rows), shape: [rows.length, INPUTS] };
}

export function trainDenoiser(examples: Example[], steps: number, random: Random): Layer {
  const denoiser = createDenoiser(random);
  const lessons = examples.map(({ digit, decibels }) => ({ digit, clean: toStandard(decibels) }));
  const learnBatch = (): number => {
    const batch = Array.from({ length: BATCH_SIZE }, () => pickOne(lessons, random));
    const rows = batch.map(({ digit, clean }) => {
      // The root favours heavy noise, under which the word's shape is decided.
      const time = Math.sqrt(random());
      return inputRow(addNoise(clean, gaussianNoise(VALUES, random), time), time, digit);
    });
    const pass = denoiser.forward(batchOf(rows));
    const loss = meanSquaredError(pass.output.data, joinRows(batch.map(({ clean }) => clean)));
    pass.backward(loss.gradient);
    return loss.value;
  };
  train(denoiser.parameters, { name: 'Denoiser', steps, peakLearningRate: 1.5e-3, learnBatch });
  return denoiser;
}

/** A new spectrogram of this digit, last in the list of all steps from the noise to it. */
export function generate(denoiser: Layer, digit: number, random: Random): Float32Array[] {
  const denoise = (noisy: Float32Array, time: number): Float32Array =>
    denoiser.forward(batchOf([inputRow(noisy, time, digit)])).output.data;
  return removeNoise(gaussianNoise(VALUES, random), denoise, SAMPLING_STEPS).map(toDecibels);
}
