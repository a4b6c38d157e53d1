import { oneOf } from '../config/check.js';
import type { Config } from '../features/index.js';
import { type CommonArguments, checkArguments, finish, only } from './arguments.js';

/** The arguments of `whisper.log_mel_spectrogram`. */
export interface WhisperArguments extends CommonArguments {
  /** 128 for large-v3 and turbo. Default 80. */
  n_mels?: 80 | 128;
  /** Only 0, the default. `modelInput` pads a clip to 30 s. */
  padding?: 0;
}

/**
 * OpenAI's Whisper: `logMel` is `log_mel_spectrogram`. Its floor, 80 dB under the maximum, needs the whole clip.
 *
 * @example
 * const config = presets.whisper({ n_mels: 128 });
 */
export function whisper(args: WhisperArguments = {}): Config {
  checkArguments(args, {
    n_mels: oneOf(80, 128),
    padding: only(0, 'modelInput pads a clip to 30 s; for another length, append the zeros to your samples'),
  });
  return finish(args, {
    sampleRate: 16000,
    stft: { fftSize: 400, hopSize: 160 },
    // Whisper drops the last centred frame.
    padding: { mode: 'reflect', before: 200, after: 200 - 160 },
    mel: { bands: args.n_mels ?? 80 },
    // (max(log10 x, maximum − 8) + 4) / 4
    compression: { type: 'log10', floor: 1e-10, gain: 1 / 4, bias: 1 },
    wholeClip: { logMelRange: 8 / 4 },
    // `pad_or_trim`
    modelInput: { samples: { length: 30 * 16000 }, axes: ['columns', 'rows'] },
  });
}
