import type { Config } from '../features/index.js';
import { type CommonArguments, checkArguments, finish } from './arguments.js';

/**
 * openWakeWord: `logMel` is what its embedding model takes, 76 frames every 8. Its floor, 80 dB under the maximum,
 * needs a whole clip or window. The model hears 16-bit integers, so `input_scale` is 32768 by default.
 */
export function openWakeWord(args: CommonArguments = {}): Config {
  checkArguments(args, {});
  return finish(args, {
    sampleRate: 16000,
    input: { scale: 32768 },
    stft: { fftSize: 512, windowSize: 400, hopSize: 160, center: false },
    mel: { bands: 32, minHz: 60, maxHz: 3800 },
    // max(dB, maximum − 80) / 10 + 2
    compression: { type: 'log10', floor: 1e-10, bias: 2 },
    wholeClip: { logMelRange: 80 / 10 },
  });
}
