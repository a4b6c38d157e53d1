import { createClassifier, fitDmel } from '../../src/extras/learn/index.js';
import { analyze } from '../../src/index.js';

function middleOf({ data, shape: [length, width] }, frames: number) {
  const first = (length - frames) >> 1;
  return { data: data.subarray(first * width, (first + frames) * width), shape: [frames, width] };
}

/** Fits one model, and tests it as an app would use it: on the features that its config gives. */
async function fitAndTest({ training, validation, test }, options, name: string) {
  let best = { epoch: 0, loss: Number.POSITIVE_INFINITY };
  const onProgress = ({ epoch, validation: { loss } }) => {
    if (loss < best.loss) best = { epoch, loss };
  };
  const model = await fitDmel(training, { standardize: false, ...options, validation, onProgress });
  const { feature, config } = model;
  const classify = createClassifier(model);
  const labelOf = (clip) =>
    classify(middleOf(analyze(clip, options.inputRate, { features: [feature], config })[feature], model.frames)).label;
  const hits = Object.entries(test).flatMap(([label, clips]) => clips.map((clip) => labelOf(clip) === label));
  const percent = (100 * hits.filter(Boolean).length) / hits.length;
  const width = config.stft.gaussianWidth;
  console.error(`${name}: ${percent.toFixed(1)}% at λ = ${width.toFixed(2)}, from epoch ${best.epoch}`);
  return { percent, width };
}

/** For each starting λ and each seed, fits a learned and a fixed window to the same data in the same order. */
export async function compareWindows({ widths, seeds, dataFor, optionsFor }) {
  const results = widths.map(() => ({ learned: [], fixed: [], learnedWidths: [] }));
  for (let seed = 1; seed <= seeds; seed++) {
    const data = dataFor(seed);
    for (const [row, width] of widths.entries()) {
      const options = { ...optionsFor(width), seed };
      const name = `seed ${seed}, λ = ${width.toFixed(2)}`;
      const learned = await fitAndTest(data, { windowLearningRate: 1, ...options }, `${name}, learned`);
      const fixed = await fitAndTest(data, { ...options, windowLearningRate: 0 }, `${name}, fixed`);
      results[row].learned.push(learned.percent);
      results[row].learnedWidths.push(learned.width);
      results[row].fixed.push(fixed.percent);
    }
  }
  return results;
}
