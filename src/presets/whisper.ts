import { oneOf } from '../config/check.js';
import type { Config } from '../features/index.js';
import { checkArguments, only, plain, type ScaledInput } from './arguments.js';

/** The arguments of `whisper.log_mel_spectrogram`. */
export interface WhisperArguments extends ScaledInput {
  /** 128 for large-v3 and turbo. Default 80. */
  n_mels?: 80 | 128;
  padding?: 0;
}

/** OpenAI's Whisper: `logMel` is `log_mel_spectrogram`. Its floor, 80 dB under the maximum, needs the whole clip. */
export function whisper(args: WhisperArguments = {}): Config {
  checkArguments(args, { n_mels: oneOf(80, 128), padding: only(0, 'append the zeros to your samples instead') });
  return plain({
    sampleRate: 16000,
    input: { scale: args.input_scale },
    stft: { fftSize: 400, hopSize: 160 },
    // Whisper drops the last centred frame.
    padding: { mode: 'reflect', before: 200, after: 200 - 160 },
    mel: { bands: args.n_mels ?? 80 },
    // (max(log10 x, maximum − 8) + 4) / 4
    compression: { type: 'log10', floor: 1e-10, gain: 1 / 4, bias: 1 },
    wholeClip: { logMelRange: 8 / 4 },
  });
}
