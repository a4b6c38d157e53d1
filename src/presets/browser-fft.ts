import { integer, oneOf } from '../config/check.js';
import * as limit from '../config/limits.js';
import type { Config } from '../features/index.js';
import { type CommonArguments, checkArguments, checkAtMost, finish } from './arguments.js';

/** The settings of `BrowserFftFeatureExtractor` in TensorFlow.js's speech-commands. */
export interface BrowserFftArguments extends CommonArguments {
  /** Hz. Default 44100. */
  sampleRateHz?: number;
  /** Samples between frames; the AnalyserNode's own `fftSize` is twice this. A power of two. Default 1024. */
  fftSize?: number;
  /** The bins that are kept, from bin 0. Default 232. */
  columnTruncateLength?: number;
  /** The frames that the model takes. Default 43. */
  numFramesPerSpectrogram?: number;
}

/** An AnalyserNode gives −Infinity for silence, which no model can take. This is −300 dB. */
const SILENT_POWER = 1e-30;

/**
 * `BROWSER_FFT`, the front end of TensorFlow.js's speech-commands and of Teachable Machine: `logMel` is the low bins
 * of an AnalyserNode in dB, with no mel filters. Each window or clip is standardised by its own mean and deviation.
 *
 * @example
 * const { data, shape } = modelInput(samples, 48000, { config: presets.browserFft() }); // [43, 232, 1]
 */
export function browserFft(args: BrowserFftArguments = {}): Config {
  checkArguments(args, {
    sampleRateHz: limit.checkRate,
    fftSize: oneOf(16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384),
    columnTruncateLength: integer(1, limit.MAX_FFT_SIZE / 2),
    numFramesPerSpectrogram: integer(1, 10000),
  });
  const { sampleRateHz = 44100, fftSize: hopSize = 1024, columnTruncateLength = 232 } = args;
  const { numFramesPerSpectrogram = 43 } = args;
  checkAtMost('columnTruncateLength', columnTruncateLength, 'fftSize', hopSize);
  const fftSize = 2 * hopSize;
  return finish(args, {
    sampleRate: sampleRateHz,
    stft: { fftSize, hopSize, window: 'blackman', scale: 1 / fftSize },
    // The node is read after each hop, and holds zeros from before the sound.
    padding: { before: hopSize, after: 0 },
    mel: { bins: [0, columnTruncateLength - 1] },
    compression: { floor: SILENT_POWER },
    wholeClip: { normalize: 'all', deviation: 'population', deviationOffset: 1e-7 },
    modelInput: { samples: { length: numFramesPerSpectrogram * hopSize }, axes: ['rows', 'columns', 1] },
  });
}
