import { countFrames } from '../../engine/framer.js';
import { loadKernel, type Program } from '../../engine/kernel.js';
import type { EngineStep, SpectrumStep } from '../../engine/steps.js';
import type { ResolvedConfig } from '../../features/config.js';
import { filters, mel } from '../../features/mel/bands.js';
import { logMel } from '../../features/mel/log-mel.js';
import { affineTerms } from '../../features/mel/statistics.js';
import { power, transform } from '../../features/spectrum/plan.js';
import { spectrumStep } from '../../plan/fft.js';
import { Graph } from '../../plan/graph.js';
import { productStep } from '../../plan/matrix.js';
import { frameWindow } from '../../plan/window.js';
import type { DmelFeature } from './dmel-config.js';

/** Frames that start within this many samples share one copy into the kernel. */
const SPAN_SAMPLES = 4096;

/** h = exp(−n²/2λ²), so dh/dλ = h · n²/λ³. */
function windowSlope(stft: ResolvedConfig['stft']): Float32Array {
  const centre = stft.windowStart + stft.windowSize / 2;
  return frameWindow(stft).map((weight, at) => (weight * (at - centre) ** 2) / stft.gaussianWidth ** 3);
}

/** output = Re(ā · b) for each bin. */
function innerProductSteps(a: SpectrumStep, b: SpectrumStep, output: Float32Array): EngineStep[] {
  return [
    { op: 'affine', input: a.output, scale: b.output, shift: new Float32Array(output.length), output },
    { op: 'affine', input: a.imaginary!, scale: b.imaginary!, shift: output, output },
  ];
}

/** The pipeline's own steps for the feature, and beside them the steps that carry the derivative. */
function planLayer(config: ResolvedConfig, feature: DmelFeature) {
  const { stft } = config;
  const samples = new Float32Array(SPAN_SAMPLES + stft.fftSize);
  const graph = new Graph(config, samples);
  const powers = graph.need(power).values;
  const powerSteps = graph.steps.splice(0);
  const { values } = graph.need({ power, logMel }[feature]);
  const bandSteps = graph.steps.splice(0);
  const powerSlopes = new Float32Array(powers.length);
  const spectrum = transform(graph, true);
  // P = |F|², so dP = Re(F̄ · 2 dF), and 2 dF is the transform under the window 2 dh/dλ.
  const window = windowSlope(stft).map((slope) => 2 * slope);
  const slopeSpectrum = spectrumStep({ input: samples, slides: true, size: stft.fftSize, window, complex: true });
  const bands = feature === 'logMel' && {
    energies: graph.need(mel).values,
    slopeStep: productStep(graph.need(filters), powerSlopes),
    scale: affineTerms(config.normalize.logMel ?? {}, values.length).scale,
  };
  const slopeSteps = [
    spectrum,
    slopeSpectrum,
    ...innerProductSteps(spectrum, spectrum, powers),
    ...innerProductSteps(spectrum, slopeSpectrum, powerSlopes),
    ...bandSteps,
    ...(bands ? [bands.slopeStep] : []),
  ];
  return { samples, values, powerSlopes, bands, valueSteps: [...powerSteps, ...bandSteps], slopeSteps };
}

/** The frames of a clip at one λ, and their derivative in λ (Martinsson and Sandsten, 2024, equations 1 to 5). */
export class DmelLayer {
  /** Values in a frame. */
  readonly width: number;
  readonly #config: ResolvedConfig;
  readonly #plan: ReturnType<typeof planLayer>;
  readonly #analyzeFrame: Program;
  readonly #analyzeWithSlopes: Program;

  constructor(config: ResolvedConfig, feature: DmelFeature) {
    const { plan, compile } = loadKernel(planLayer(config, feature));
    this.width = plan.values.length;
    this.#config = config;
    this.#plan = plan;
    this.#analyzeFrame = compile(plan.valueSteps);
    this.#analyzeWithSlopes = compile(plan.slopeSteps);
  }

  /** Frames in a clip of this many samples at the analysis rate. */
  countFrames(length: number): number {
    const { padding, stft } = this.#config;
    return countFrames({ ...padding, frameSize: stft.frameSize, hopSize: stft.hopSize }, length);
  }

  /** Fills `values`, and `slopes` if given, with the frames from `firstFrame` on. The clip is at the analysis rate. */
  run(clip: Float32Array, firstFrame: number, values: Float32Array, slopes?: Float32Array): void {
    const { hopSize } = this.#config.stft;
    let position = firstFrame * hopSize - this.#config.padding.before;
    let start = Number.POSITIVE_INFINITY;
    for (let at = 0; at < values.length; at += this.width, position += hopSize, start += hopSize) {
      if (start > SPAN_SAMPLES) {
        this.#load(clip, position);
        start = 0;
      }
      if (slopes) this.#differentiateFrame(start, slopes, at);
      else this.#analyzeFrame(start, 0);
      values.set(this.#plan.values, at);
    }
  }

  /** Copies the clip from `position` on, with zeros past its ends. */
  #load(clip: Float32Array, position: number): void {
    const { samples } = this.#plan;
    samples.fill(0);
    samples.set(clip.subarray(Math.max(0, position), position + samples.length), Math.max(0, -position));
  }

  #differentiateFrame(start: number, slopes: Float32Array, at: number): void {
    const { powerSlopes, bands } = this.#plan;
    this.#analyzeWithSlopes(start, 0);
    if (!bands) {
      slopes.set(powerSlopes, at);
      return;
    }
    const { energies, scale } = bands;
    const energySlopes = bands.slopeStep.output;
    const { offset, floor } = this.#config.compression;
    // d ln(E + ε) = dE / (E + ε), and a value held at the floor does not move.
    for (let band = 0; band < energies.length; band++) {
      const energy = energies[band]! + offset;
      slopes[at + band] = energy > floor ? (scale[band]! * energySlopes[band]!) / energy : 0;
    }
  }
}
