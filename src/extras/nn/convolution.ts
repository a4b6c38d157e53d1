// A batch is laid out as one strip of pixels, with a border of zeros around each image. Three neighbouring pixels
// are then one run of values, so a matrix with overlapping rows holds every patch, and no patch is copied.
import { addBiasGradient, repeatBiases } from './bias.js';
import { createParameter, type Initializer, type Layer, withChannels } from './layer.js';
import { addProduct, type Matrix, matrix, transposed } from './product.js';

const SIDE = 3;
const TAPS = SIDE * SIDE;

/** Where the pixels of a batch lie in its strip. Neighbouring lines and images share their borders. */
class Strip {
  /** The pixels at which a patch starts. Those that belong to a border give values that are dropped. */
  readonly patches: number;
  /** Pixels from a patch's top left corner to its centre. */
  readonly centre: number;
  readonly #height: number;
  readonly #width: number;
  readonly #lines: number;
  readonly #pitch: number;

  constructor(shape: readonly number[]) {
    const [images, height, width] = shape as [number, number, number];
    this.#height = height;
    this.#width = width;
    this.#lines = images * height;
    this.#pitch = width + 1;
    this.patches = images * (height + 1) * this.#pitch;
    this.centre = this.#pitch + 1;
  }

  /** Puts each pixel at the centre of its patch. */
  pad(images: Float32Array, channels: number): Float32Array {
    const strip = new Float32Array((this.patches + 2 * this.centre) * channels);
    const length = this.#width * channels;
    for (let line = 0; line < this.#lines; line++) {
      strip.set(images.subarray(line * length, (line + 1) * length), (this.#startOf(line) + this.centre) * channels);
    }
    return strip;
  }

  /** From values for every patch, takes those of the real pixels. */
  crop(patchValues: Float32Array, channels: number): Float32Array {
    const length = this.#width * channels;
    const images = new Float32Array(this.#lines * length);
    for (let line = 0; line < this.#lines; line++) {
      const start = this.#startOf(line) * channels;
      images.set(patchValues.subarray(start, start + length), line * length);
    }
    return images;
  }

  /** One of the three lines of every patch, a patch to a row. */
  patchLine(strip: Float32Array, channels: number, line: number): Matrix {
    const data = strip.subarray(line * this.#pitch * channels);
    return { data, rows: this.patches, columns: SIDE * channels, rowStride: channels, columnStride: 1 };
  }

  #startOf(line: number): number {
    const bordersAbove = Math.floor(line / this.#height);
    return (line + bordersAbove) * this.#pitch;
  }
}

function kernelLine(kernel: Float32Array, line: number): Float32Array {
  const length = kernel.length / SIDE;
  return kernel.subarray(line * length, (line + 1) * length);
}

/** The kernel that carries a gradient back: turned by half a circle, with inputs and outputs exchanged. */
function reversed(kernel: Float32Array, inputs: number, outputs: number): Float32Array {
  const result = new Float32Array(kernel.length);
  for (let tap = 0; tap < TAPS; tap++) {
    const opposite = TAPS - 1 - tap;
    for (let input = 0; input < inputs; input++) {
      for (let output = 0; output < outputs; output++) {
        result[(opposite * outputs + output) * inputs + input] = kernel[(tap * inputs + input) * outputs + output]!;
      }
    }
  }
  return result;
}

/**
 * A 3 × 3 convolution with zeros beyond the edges: [batch, height, width, inputs] to [batch, height, width, outputs].
 * Its parameters are the kernel, as [3, 3, inputs, outputs], and the biases.
 */
export function convolution(inputs: number, outputs: number, initialize: Initializer): Layer {
  const kernel = createParameter(TAPS * inputs * outputs, () => initialize(TAPS * inputs));
  const biases = createParameter(outputs);
  return {
    parameters: [kernel, biases],
    forward(input) {
      const strip = new Strip(input.shape);
      const padded = strip.pad(input.data, inputs);
      const sums = repeatBiases(biases, strip.patches);
      for (let line = 0; line < SIDE; line++) {
        addProduct(sums, strip.patchLine(padded, inputs, line), matrix(kernelLine(kernel.values, line), outputs));
      }
      return {
        output: { data: strip.crop(sums, outputs), shape: withChannels(input.shape, outputs) },
        backward(outputGradient) {
          addBiasGradient(biases, outputGradient);
          const paddedGradient = strip.pad(outputGradient, outputs);
          const centres = paddedGradient.subarray(strip.centre * outputs, (strip.centre + strip.patches) * outputs);
          const backKernel = reversed(kernel.values, inputs, outputs);
          const inputGradient = new Float32Array(strip.patches * inputs);
          for (let line = 0; line < SIDE; line++) {
            const inputPatches = strip.patchLine(padded, inputs, line);
            const gradientPatches = strip.patchLine(paddedGradient, outputs, line);
            addProduct(kernelLine(kernel.gradient, line), transposed(inputPatches), matrix(centres, outputs));
            addProduct(inputGradient, gradientPatches, matrix(kernelLine(backKernel, line), inputs));
          }
          return strip.crop(inputGradient, inputs);
        },
      };
    },
  };
}
