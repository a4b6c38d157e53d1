// Two layers that read the same input, and give outputs of the same shape.
import { type Layer, withChannels } from './layer.js';
import { addTo, joinColumns, takeColumns, timesEach } from './rows.js';

/** The channels of both, those of `first` first. */
export function sideBySide(first: Layer, second: Layer): Layer {
  return {
    parameters: [...first.parameters, ...second.parameters],
    forward(input) {
      const left = first.forward(input);
      const right = second.forward(input);
      const { data, shape } = left.output;
      const channels = shape.at(-1)!;
      const width = 2 * channels;
      return {
        output: {
          data: joinColumns(data.length / channels, data, right.output.data),
          shape: withChannels(shape, width),
        },
        backward(outputGradient) {
          const throughLeft = left.backward(takeColumns(outputGradient, width, 0, channels));
          const throughRight = right.backward(takeColumns(outputGradient, width, channels, channels));
          return addTo(throughLeft, throughRight);
        },
      };
    },
  };
}

/** The product of both, value by value. */
export function multiplied(first: Layer, second: Layer): Layer {
  return {
    parameters: [...first.parameters, ...second.parameters],
    forward(input) {
      const left = first.forward(input);
      const right = second.forward(input);
      return {
        output: { data: timesEach(left.output.data, right.output.data), shape: left.output.shape },
        backward(outputGradient) {
          const throughLeft = left.backward(timesEach(outputGradient, right.output.data));
          const throughRight = right.backward(timesEach(outputGradient, left.output.data));
          return addTo(throughLeft, throughRight);
        },
      };
    },
  };
}
