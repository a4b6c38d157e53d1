// A small convolutional classifier, which says what digit a spectrogram holds.
import type { Random } from '../../src/extras/learn/random.js';
import { relu } from '../../src/extras/nn/activations.js';
import { convolution } from '../../src/extras/nn/convolution.js';
import { dense } from '../../src/extras/nn/dense.js';
import { heUniform, type Layer, sequence, type Tensor, zeros } from '../../src/extras/nn/layer.js';
import { crossEntropy } from '../../src/extras/nn/losses.js';
import { averagePool } from '../../src/extras/nn/pooling.js';
import { joinRows } from '../../src/extras/nn/rows.js';
import { pickOne } from '../../src/extras/timbre/training.js';
import { BANDS, DIGITS, type Example, FRAMES, toStandard, VALUES } from './spectrograms.js';
import { train } from './training.js';

const BATCH_SIZE = 16;
const STEPS = 1000;
const CHANNELS = [1, 8, 16, 32];

/** Gives the percentage of examples whose digit it names. */
export type Judge = (examples: Example[]) => number;

const flatten: Layer = {
  parameters: [],
  forward: ({ data, shape }) => ({
    output: { data, shape: [shape[0]!, data.length / shape[0]!] },
    backward: (outputGradient) => outputGradient,
  }),
};

function createClassifier(random: Random): Layer {
  const blocks = CHANNELS.slice(1).map((outputs, index) =>
    sequence(convolution(CHANNELS[index]!, outputs, heUniform(random)), relu, averagePool(2, 2)),
  );
  const pixelsLeft = VALUES / 4 ** blocks.length;
  return sequence(...blocks, flatten, dense(pixelsLeft * CHANNELS.at(-1)!, DIGITS, zeros));
}

function imagesOf(examples: Example[]): Tensor {
  const data = joinRows(examples.map(({ decibels }) => toStandard(decibels)));
  return { data, shape: [examples.length, FRAMES, BANDS, 1] };
}

export function trainJudge(examples: Example[], random: Random): Judge {
  const classifier = createClassifier(random);
  const learnBatch = (): number => {
    const batch = Array.from({ length: BATCH_SIZE }, () => pickOne(examples, random));
    const digits = batch.map(({ digit }) => digit);
    const pass = classifier.forward(imagesOf(batch));
    const loss = crossEntropy(pass.output, digits);
    pass.backward(loss.gradient);
    return loss.value;
  };
  train(classifier.parameters, { name: 'Judge', steps: STEPS, peakLearningRate: 1e-2, learnBatch });

  const isNamed = (example: Example): boolean => {
    const scores = classifier.forward(imagesOf([example])).output.data;
    return scores.indexOf(Math.max(...scores)) === example.digit;
  };
  return (judged) => (100 * judged.filter(isNamed).length) / judged.length;
}
