// A variational autoencoder (Kingma and Welling, 2014) over single frames, which is given the note in both halves.
// Its second half says how strong each harmonic is, and the note alone says where that harmonic lies. So the latent
// values have no use for the pitch, and no way to carry it over to another note.
import { softmax } from '../nn/activations.js';
import type { Layer, Parameter } from '../nn/layer.js';
import { meanSquaredError } from '../nn/losses.js';
import { matrix, multiply, transposed } from '../nn/product.js';
import { joinColumns, joinRows, takeColumns } from '../nn/rows.js';
import { sampleLatents } from './latents.js';
import type { TimbreVaeModel } from './model.js';
import { perceptron } from './perceptron.js';
import { type DifferentiableStep, loudnessOfPowers, SOURCES, type VaeFrames, type Voice } from './voice.js';

/** Brings the encoder's inputs to a size of about 1. */
const INPUT_GAIN = 4;

/** Cuts the rows of a batch into an equal part for each voice, and joins what `map` makes of them. */
function mapVoices(
  rows: Float32Array,
  voices: readonly Voice[],
  map: (part: Float32Array, voice: Voice) => Float32Array,
): Float32Array {
  const length = rows.length / voices.length;
  return joinRows(voices.map((voice, index) => map(rows.subarray(index * length, (index + 1) * length), voice)));
}

function octaveColumn(voices: readonly Voice[], rows: number): Float32Array {
  const rowsPerVoice = rows / voices.length;
  return new Float32Array(rows).map((_, row) => voices[Math.floor(row / rowsPerVoice)]!.octave);
}

export class Vae {
  readonly parameters: Parameter[];
  readonly #bands: number;
  readonly #latents: number;
  readonly #encoder: Layer;
  readonly #generator: Layer;

  /** Without `random`, every weight is zero. */
  constructor(bands: number, { units, latents }: Pick<TimbreVaeModel, 'units' | 'latents'>, random?: () => number) {
    this.#bands = bands;
    this.#latents = latents;
    this.#encoder = perceptron(bands + SOURCES + 1, units, 2 * latents, random);
    this.#generator = perceptron(latents + 1, units, SOURCES, random);
    this.parameters = [...this.#encoder.parameters, ...this.#generator.parameters];
  }

  /** The most likely latent values of each frame. */
  encode(frames: VaeFrames): Float32Array {
    const posterior = this.#encode(frames.loudness, [frames.voice]);
    return takeColumns(posterior.values, 2 * this.#latents, 0, this.#latents);
  }

  /** The band powers of each frame, at an arbitrary level. */
  generate(latents: Float32Array, voice: Voice): Float32Array {
    return this.#generate(latents, [voice]).values;
  }

  /**
   * Adds a batch's gradient to the parameters, and returns its loss: a frame's summed squared error in loudness,
   * plus `beta` times its divergence from the prior. Every note brings the same number of frames.
   */
  learn(batch: readonly VaeFrames[], beta: number, random: () => number): number {
    const voices = batch.map(({ voice }) => voice);
    const target = joinRows(batch.map(({ loudness }) => loudness));
    const posterior = this.#encode(target, voices);
    const sample = sampleLatents(posterior.values, this.#latents, beta, random);
    const powers = this.#generate(sample.latents, voices);
    const loudness = loudnessOfPowers(powers.values, this.#bands);
    const error = meanSquaredError(loudness.values, target);

    const errorGradient = error.gradient.map((slope) => this.#bands * slope);
    posterior.backward(sample.backward(powers.backward(loudness.backward(errorGradient))));
    return this.#bands * error.value + sample.penalty;
  }

  /** Gives each frame's means, then its log variances. */
  #encode(loudness: Float32Array, voices: readonly Voice[]): DifferentiableStep {
    const rows = loudness.length / this.#bands;
    // The loudness under each harmonic reads the same at every note, which the bands do not.
    const underSources = mapVoices(loudness, voices, (part, { sources }) =>
      multiply(matrix(part, this.#bands), transposed(sources)),
    );
    const levels = joinColumns(rows, loudness, underSources).map((level) => INPUT_GAIN * level);
    const data = joinColumns(rows, levels, octaveColumn(voices, rows));
    const { output, backward } = this.#encoder.forward({ data, shape: [rows, data.length / rows] });
    return { values: output.data, backward };
  }

  #generate(latents: Float32Array, voices: readonly Voice[]): DifferentiableStep {
    const rows = latents.length / this.#latents;
    const width = this.#latents + 1;
    const data = joinColumns(rows, latents, octaveColumn(voices, rows));
    const scores = this.#generator.forward({ data, shape: [rows, width] });
    const strengths = softmax.forward(scores.output);
    return {
      values: mapVoices(strengths.output.data, voices, (part, { sources }) => multiply(matrix(part, SOURCES), sources)),
      backward: (gradient) => {
        const strengthGradient = mapVoices(gradient, voices, (part, { sources }) =>
          multiply(matrix(part, this.#bands), transposed(sources)),
        );
        return takeColumns(scores.backward(strengths.backward(strengthGradient)), width, 0, this.#latents);
      },
    };
  }
}
