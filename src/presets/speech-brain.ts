import { boolean, integer, oneOf, refuse } from '../config/check.js';
import * as limit from '../config/limits.js';
import type { Config } from '../features/index.js';
import { cornersHz } from '../features/mel/scale.js';
import {
  below,
  type CommonArguments,
  checkArguments,
  checkAtMost,
  finish,
  only,
  orNone,
  roundToEven,
} from './arguments.js';

/** The arguments of `speechbrain.lobes.features.Fbank` and `MFCC`. */
export interface SpeechBrainArguments extends CommonArguments {
  /** Which of the two the model uses. Default: 'MFCC' if `n_mfcc` is given, otherwise 'Fbank'. */
  class?: 'Fbank' | 'MFCC';
  /** Hz. Default 16000. */
  sample_rate?: number;
  /** Samples. Default 400. */
  n_fft?: number;
  /** Milliseconds. Default 25. */
  win_length?: number;
  /** Milliseconds. Default 10. */
  hop_length?: number;
  /** Default 40; for MFCC 23. */
  n_mels?: number;
  /** Default 20. */
  n_mfcc?: number;
  /** Hz. Default 0. */
  f_min?: number;
  /** Hz. Default null: half of `sample_rate`. */
  f_max?: number | null;
  /** Default 'triangular'. */
  filter_shape?: keyof typeof SHAPES;
  /** `modelInput` joins the first and second deltas to each row. Default false; for MFCC true. */
  deltas?: boolean;
  /** `modelInput` stacks each row with its neighbours. Default false; for MFCC true. */
  context?: boolean;
  /** Frames of context before each row. Default 5. */
  left_frames?: number;
  /** Frames of context after each row. Default 5. */
  right_frames?: number;
  /** Only false, the default. */
  requires_grad?: false;
  /** It acts only on trained filters, so it changes nothing. */
  param_change_factor?: number;
  /** It acts only while training, so it changes nothing. */
  param_rand_factor?: number;
}

/** Each filter's weight at a distance from its centre, in half-widths. */
const SHAPES = {
  triangular: (distance: number) => Math.max(0, 1 - distance),
  rectangular: (distance: number) => (distance <= 1 ? 1 : 0),
  gaussian: (distance: number) => Math.exp(-2 * distance ** 2),
};
/** A Gaussian's tails beyond this change no band, and would make slow denormals. */
const NEGLIGIBLE_WEIGHT = 1e-15;
/** SpeechBrain places its filters in float32, which moves an edge by up to this share of its frequency plus 700 Hz. */
const EDGE_ROUNDING = 1e-6;
const TOP_DB = 80;

/**
 * SpeechBrain: `logMel` is `Fbank` and `mfcc` is `MFCC`, before deltas and context. `modelInput` adds those.
 *
 * @example
 * const { data, shape } = modelInput(samples, 16000, { config: presets.speechBrain({ n_mels: 80 }) });
 */
export function speechBrain(args: SpeechBrainArguments = {}): Config {
  check(args);
  const isMfcc = args.class ? args.class === 'MFCC' : args.n_mfcc !== undefined;
  const { sample_rate = 16000, n_fft = 400, win_length = 25, hop_length = 10, n_mels = isMfcc ? 23 : 40 } = args;
  const { n_mfcc = 20, deltas = isMfcc, context = isMfcc, left_frames = 5, right_frames = 5 } = args;
  const windowSize = roundToEven((sample_rate / 1000) * win_length);
  const hopSize = roundToEven((sample_rate / 1000) * hop_length);
  limit.windowSize(windowSize, 'win_length, in samples,');
  limit.hopSize(hopSize, 'hop_length, in samples,');
  checkAtMost('win_length, in samples,', windowSize, 'n_fft', n_fft);
  if (isMfcc) checkAtMost('n_mfcc', n_mfcc, 'n_mels', n_mels);
  else if (args.n_mfcc) refuse("n_mfcc has no effect with the class 'Fbank'. Remove one of the two.");

  const feature = isMfcc ? 'mfcc' : 'logMel';
  const rows = left_frames + 1 + right_frames;
  return finish(args, {
    sampleRate: sample_rate,
    stft: { fftSize: n_fft, windowSize, hopSize, window: 'hamming' },
    mel: { weights: filters(args, n_mels, sample_rate >> 1, n_fft >> 1) },
    mfcc: { count: Math.min(n_mfcc, n_mels) },
    delta: { method: 'regression', width: 5 },
    wholeClip: { logMelRange: TOP_DB, mfccRange: TOP_DB },
    modelInput: {
      features: deltas ? [feature, `${feature}Delta`, `${feature}Delta2`] : [feature],
      stack: context ? { rows, stride: 1, before: left_frames, edges: 'zeros', interleave: true } : undefined,
    },
  });
}

/** Each filter is symmetric in Hz. Its half-width is the gap to the centre below. */
function filters(args: SpeechBrainArguments, bands: number, nyquist: number, lastBin: number): number[][] {
  const minHz = args.f_min ?? 0;
  const maxHz = args.f_max ?? nyquist;
  below('f_min', minHz, 'f_max', maxHz);
  const shape = SHAPES[args.filter_shape ?? 'triangular'];
  const corners = cornersHz({ bands, minHz, maxHz, scale: 'htk' });
  if (args.filter_shape === 'rectangular') refuseBinsOnEdges(corners, nyquist / lastBin);
  return corners.slice(1, -1).map((centreHz, band) =>
    Array.from({ length: lastBin + 1 }, (_, bin) => {
      const weight = shape(Math.abs((bin * nyquist) / lastBin - centreHz) / (centreHz - corners[band]!));
      return weight > NEGLIGIBLE_WEIGHT ? weight : 0;
    }),
  );
}

/** A rectangle takes all of a bin or none, so rounding alone would decide a large part of the band. */
function refuseBinsOnEdges(corners: readonly number[], binHz: number): void {
  const edges = corners.slice(1, -1).flatMap((centreHz, band) => [corners[band]!, 2 * centreHz - corners[band]!]);
  for (const hz of edges) {
    const bin = Math.round(hz / binHz);
    if (bin === 0 || Math.abs(hz - bin * binHz) > EDGE_ROUNDING * (hz + 700)) continue;
    refuse(
      `A rectangular filter has its edge on the bin at ${bin * binHz} Hz, so PyTorch's rounding decides whether that bin counts. Leave out filter_shape, and give the model's own filters as the config's mel.weights.`,
    );
  }
}

function check(args: SpeechBrainArguments): void {
  checkArguments(args, {
    class: oneOf('Fbank', 'MFCC'),
    sample_rate: limit.checkRate,
    n_fft: limit.fftSize,
    win_length: limit.positive,
    hop_length: limit.positive,
    n_mels: limit.bandCount,
    n_mfcc: limit.bandCount,
    f_min: limit.hertz,
    f_max: orNone(limit.hertz),
    filter_shape: oneOf(...Object.keys(SHAPES)),
    deltas: boolean,
    context: boolean,
    left_frames: integer(0, 1000),
    right_frames: integer(0, 1000),
    requires_grad: only(
      false,
      "trained filters are in the model's checkpoint, so give them as the config's mel.weights",
    ),
    param_change_factor: limit.amount,
    param_rand_factor: limit.amount,
  });
}
