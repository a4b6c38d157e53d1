import { createResampler } from '../../clip/resample.js';
import { fields, refuseInput } from '../../config/check.js';
import { checkRate } from '../../config/limits.js';
import { resolveConfig } from '../../features/config.js';
import type { FeatureMatrix } from '../../features/frame.js';
import { checkClip } from './clips.js';
import {
  checkDmelConfig,
  checkDmelFeature,
  configAtWidth,
  type DmelConfig,
  type DmelFeature,
  initialWidth,
} from './dmel-config.js';
import { DmelLayer } from './dmel-layer.js';

/** Which spectrogram is computed under the Gaussian window. */
export interface DmelOptions {
  /** The log-mel spectrogram, or the power spectrogram itself. Default 'logMel'. */
  feature?: DmelFeature;
  /** The window, the hop and the bands. Default: the paper's. */
  config?: DmelConfig;
}

/** The result of `dmel`. */
export interface Dmel {
  /** The feature, frame after frame. */
  values: FeatureMatrix;
  /** The derivative of each value in λ, which is `stft.gaussianWidth`, at a fixed FFT size. */
  derivative: FeatureMatrix;
  /** With its defaults filled in: `analyze` gives the same `values` from it. */
  config: DmelConfig;
}

/** For the values and the derivative alike: 4 GB together, as much as `analyze` allows one feature. */
const MAX_VALUES = 2 ** 29;

const checkOptions = fields<DmelOptions>({ feature: checkDmelFeature, config: checkDmelConfig });

/** The Gaussian-window log-mel or power spectrogram of a clip, with its exact derivative in the window's width. */
export function dmel(samples: Float32Array, inputRate: number, options: DmelOptions = {}): Dmel {
  checkClip(samples, 'samples');
  checkRate(inputRate, 'inputRate');
  checkOptions(options, '');
  const { feature = 'logMel', config: given = {} } = options;
  const config = configAtWidth(given, inputRate, initialWidth(given, inputRate));
  const resolved = resolveConfig(config, inputRate);
  const layer = new DmelLayer(resolved, feature);
  const frames = layer.countFrames(Math.ceil((samples.length * resolved.sampleRate) / inputRate));
  if (frames * layer.width > MAX_VALUES) {
    refuseInput(
      `${frames} frames of ${feature} would be ${frames * layer.width} values, over the limit of ${MAX_VALUES}. ` +
        'Raise stft.hopSize, or pass the clip in parts.',
    );
  }
  const clip = createResampler(inputRate, config)(samples);
  const matrix = (): FeatureMatrix => ({ data: new Float32Array(frames * layer.width), shape: [frames, layer.width] });
  const [values, derivative] = [matrix(), matrix()];
  layer.run(clip, 0, values.data, derivative.data);
  return { values, derivative, config };
}
