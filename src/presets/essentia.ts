import { oneOf } from '../config/check.js';
import type { Config } from '../features/index.js';
import { type CommonArguments, checkArguments, finish } from './arguments.js';

/** Which of Essentia's front ends a model takes. */
export interface EssentiaArguments extends CommonArguments {
  /** Default 'TensorflowInputMusiCNN', which the EffNet-Discogs models take too. */
  algorithm?: 'TensorflowInputMusiCNN' | 'TensorflowInputVGGish' | 'TensorflowInputTempoCNN';
}

/**
 * Essentia's front ends for its TensorFlow models. `logMel` is the algorithm's bands; for TempoCNN, which takes no
 * logarithm, `mel` is.
 *
 * @example
 * const config = presets.essentia({ algorithm: 'TensorflowInputVGGish' });
 */
export function essentia(args: EssentiaArguments = {}): Config {
  const algorithms = {
    TensorflowInputMusiCNN: {
      ...framing(16000, 512, 256),
      mel: { bands: 96 },
      // log10(1 + 10⁴·x)
      compression: { type: 'log10', offset: 1e-4, bias: 4 },
    },
    TensorflowInputVGGish: {
      ...framing(16000, 400, 160),
      mel: { bands: 64, minHz: 125, maxHz: 7500, scale: 'htk', triangles: 'mel', norm: 'none', exponent: 1 },
      compression: { type: 'ln', offset: 0.01 },
    },
    TensorflowInputTempoCNN: {
      ...framing(11025, 1024, 512),
      mel: { bands: 40, minHz: 20, maxHz: 5000, exponent: 1 },
      modelInput: { features: ['mel'] },
    },
  } satisfies Record<string, Config>;
  checkArguments(args, { algorithm: oneOf(...Object.keys(algorithms)) });
  return finish(args, algorithms[args.algorithm ?? 'TensorflowInputMusiCNN']);
}

/** Essentia's FrameCutter centres the first frame on the first sample, and the last one at or past the end. */
function framing(sampleRate: number, windowSize: number, hopSize: number): Config {
  return {
    sampleRate,
    stft: { fftSize: Math.max(512, windowSize), windowSize, hopSize, symmetric: true, placement: 'start' },
    padding: { before: windowSize / 2, after: windowSize / 2 + hopSize - 1 },
  };
}
