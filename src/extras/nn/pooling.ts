import type { Layer } from './layer.js';

type ImageShape = readonly [images: number, height: number, width: number, channels: number];

/** Which block each pixel of a batch falls in. A block at the far edge may be cut short. */
function blocksOf(shape: readonly number[], blockHeight: number, blockWidth: number) {
  const [images, height, width, channels] = shape as ImageShape;
  const rows = Math.ceil(height / blockHeight);
  const columns = Math.ceil(width / blockWidth);
  const blockOfPixel = new Int32Array(images * height * width);
  const pixelsInBlock = new Int32Array(images * rows * columns);
  let pixel = 0;
  for (let image = 0; image < images; image++) {
    for (let y = 0; y < height; y++) {
      const firstBlock = (image * rows + Math.floor(y / blockHeight)) * columns;
      for (let x = 0; x < width; x++) {
        const block = firstBlock + Math.floor(x / blockWidth);
        blockOfPixel[pixel++] = block;
        pixelsInBlock[block]!++;
      }
    }
  }
  return { blockOfPixel, pixelsInBlock, channels, shape: [images, rows, columns, channels] };
}

/**
 * The mean of each block of pixels, over [batch, height, width, channels]. An odd edge makes smaller blocks,
 * so no pixel is dropped and no axis shrinks to nothing.
 */
export function averagePool(blockHeight: number, blockWidth: number): Layer {
  return {
    parameters: [],
    forward(input) {
      const { blockOfPixel, pixelsInBlock, channels, shape } = blocksOf(input.shape, blockHeight, blockWidth);
      const values = input.data;
      const means = new Float32Array(pixelsInBlock.length * channels);
      for (let pixel = 0; pixel < blockOfPixel.length; pixel++) {
        const block = blockOfPixel[pixel]!;
        const share = 1 / pixelsInBlock[block]!;
        for (let channel = 0; channel < channels; channel++) {
          means[block * channels + channel]! += share * values[pixel * channels + channel]!;
        }
      }
      return {
        output: { data: means, shape },
        backward(outputGradient) {
          const gradient = new Float32Array(values.length);
          for (let pixel = 0; pixel < blockOfPixel.length; pixel++) {
            const block = blockOfPixel[pixel]!;
            const share = 1 / pixelsInBlock[block]!;
            for (let channel = 0; channel < channels; channel++) {
              gradient[pixel * channels + channel] = share * outputGradient[block * channels + channel]!;
            }
          }
          return gradient;
        },
      };
    },
  };
}

/** The mean of each whole image: [batch, height, width, channels] to [batch, channels]. */
export const globalAveragePool: Layer = {
  parameters: [],
  forward(input) {
    const [images, height, width, channels] = input.shape as ImageShape;
    const { output, backward } = averagePool(height, width).forward(input);
    return { output: { data: output.data, shape: [images, channels] }, backward };
  },
};
