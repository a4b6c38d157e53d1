import { boolean, integer, number } from '../config/check.js';
import * as limit from '../config/limits.js';
import { nextPowerOfTwo } from '../config/resolve.js';
import type { Config } from '../features/index.js';
import { below, type CommonArguments, checkArguments, checkAtMost, finish, only } from './arguments.js';

/**
 * The arguments of TensorFlow's `audio_microfrontend` op, with the defaults of pymicro-features. The front end hears
 * 16-bit integers, so `input_scale` is 32768 by default.
 */
export interface MicroFrontendArguments extends CommonArguments {
  /** Hz. Default 16000. */
  sample_rate?: number;
  /** Milliseconds. Default 30. */
  window_size?: number;
  /** Milliseconds. Default 10; micro_speech takes 20. */
  window_step?: number;
  /** Mel bands. Default 40. */
  num_channels?: number;
  /** Hz. Default 125. */
  lower_band_limit?: number;
  /** Hz. Default 7500. */
  upper_band_limit?: number;
  /** How fast the noise estimate of bands 0, 2, 4… follows them, per frame. Default 0.025. */
  even_smoothing?: number;
  /** The same for bands 1, 3, 5… Default 0.06. */
  odd_smoothing?: number;
  /** The share of a band that is left when all of it is taken for noise. Default 0.05. */
  min_signal_remaining?: number;
  /** Whether each band is divided by its noise estimate. Default true. */
  enable_pcan?: boolean;
  /** The power of the noise estimate in that division. Default 0.95. */
  pcan_strength?: number;
  /** Added to the noise estimate first. Default 80. */
  pcan_offset?: number;
  /** Divides the output: 1 gives the C code's own integers. Default 25.6. */
  out_scale?: number;
  /** Only 10, the default. */
  smoothing_bits?: 10;
  /** Only 21, the default. */
  gain_bits?: 21;
  /** Only 6, the default. */
  scale_shift?: 6;
  /** Only true, the default. */
  enable_log?: true;
}

/**
 * The front end of TensorFlow Lite Micro, microWakeWord and pymicro-features, in its own integer arithmetic: `logMel`
 * is the bands after noise reduction, gain control and the logarithm. All of it streams.
 *
 * @example
 * const config = presets.microFrontend({ window_step: 20 });
 */
export function microFrontend(args: MicroFrontendArguments = {}): Config {
  check(args);
  const { sample_rate = 16000, window_size = 30, window_step = 10, num_channels = 40, out_scale = 25.6 } = args;
  const { lower_band_limit: minHz = 125, upper_band_limit: maxHz = 7500, enable_pcan = true } = args;
  const windowSize = Math.floor((window_size * sample_rate) / 1000);
  const hopSize = Math.floor((window_step * sample_rate) / 1000);
  integer(33, 4096)(windowSize, 'window_size, in samples,');
  const fftSize = nextPowerOfTwo(windowSize);
  const firstBin = Math.floor(1.5 + (minHz * fftSize) / sample_rate);
  below('lower_band_limit', minHz, 'upper_band_limit', maxHz);
  below('upper_band_limit', maxHz, 'sample_rate / 2', sample_rate / 2);
  checkAtMost('lower_band_limit, as a bin,', firstBin, 'the last bin', fftSize / 2);

  // A Hann window, taken between the usual points.
  const window = Array.from({ length: windowSize }, (_, at) => Math.sin((Math.PI * (at + 0.5)) / windowSize) ** 2);
  return finish(args, {
    sampleRate: sample_rate,
    input: { scale: 32768 },
    stft: { fftSize, hopSize, window, placement: 'start', center: false },
    mel: { bands: num_channels, minHz, maxHz, scale: 'htk', triangles: 'mel', norm: 'none', firstBin },
    fixedPoint: {
      noiseSmoothing: [args.even_smoothing ?? 0.025, args.odd_smoothing ?? 0.06],
      minRemaining: args.min_signal_remaining,
      gainControl: enable_pcan,
      ...(enable_pcan && { gainStrength: args.pcan_strength, gainOffset: args.pcan_offset }),
      scale: 1 / out_scale,
    },
  });
}

function check(args: MicroFrontendArguments): void {
  const isFixed = 'the integer formats are fixed';
  checkArguments(args, {
    sample_rate: limit.checkRate,
    window_size: integer(1, 1000),
    window_step: integer(1, 1000),
    num_channels: limit.bandCount,
    lower_band_limit: limit.hertz,
    upper_band_limit: limit.hertz,
    even_smoothing: limit.fraction,
    odd_smoothing: limit.fraction,
    min_signal_remaining: limit.fraction,
    enable_pcan: boolean,
    pcan_strength: limit.fraction,
    pcan_offset: number(0, 1e6),
    out_scale: number(1e-6, 1e6),
    smoothing_bits: only(10, isFixed),
    gain_bits: only(21, isFixed),
    scale_shift: only(6, isFixed),
    enable_log: only(true, 'the logarithm is always taken'),
  });
}
