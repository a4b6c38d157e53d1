import type { Layer } from './layer.js';

/** max(0, x) */
export const relu: Layer = {
  parameters: [],
  forward({ data: values, shape }) {
    // Signs are as good as random, so both loops do without a branch.
    const data = new Float32Array(values.length);
    for (let at = 0; at < data.length; at++) data[at] = 0.5 * (values[at]! + Math.abs(values[at]!));
    return {
      output: { data, shape },
      backward(outputGradient) {
        const gradient = new Float32Array(data.length);
        for (let at = 0; at < data.length; at++) gradient[at] = Number(data[at]! > 0) * outputGradient[at]!;
        return gradient;
      },
    };
  },
};

/** eˣ / Σeˣ, over the last axis. */
export const softmax: Layer = {
  parameters: [],
  forward({ data: scores, shape }) {
    const width = shape.at(-1)!;
    const data = new Float32Array(scores.length);
    for (let start = 0; start < data.length; start += width) {
      const end = start + width;
      let highest = Number.NEGATIVE_INFINITY;
      for (let at = start; at < end; at++) if (scores[at]! > highest) highest = scores[at]!;
      let total = 0;
      for (let at = start; at < end; at++) {
        data[at] = Math.exp(scores[at]! - highest);
        total += data[at]!;
      }
      for (let at = start; at < end; at++) data[at]! /= total;
    }
    return {
      output: { data, shape },
      backward(outputGradient) {
        const gradient = new Float32Array(data.length);
        for (let start = 0; start < data.length; start += width) {
          const end = start + width;
          let mean = 0;
          for (let at = start; at < end; at++) mean += data[at]! * outputGradient[at]!;
          for (let at = start; at < end; at++) gradient[at] = data[at]! * (outputGradient[at]! - mean);
        }
        return gradient;
      },
    };
  },
};
