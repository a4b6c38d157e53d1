import type { Config } from '../features/index.js';
import { type CommonArguments, checkArguments, finish } from './arguments.js';

/** YAMNet: `logMel` is its input, in patches of 96 frames every 48. A clip is padded to a whole number of patches. */
export function yamnet(args: CommonArguments = {}): Config {
  // One sample past a patch starts another, so `after` rounds the count of frames up.
  return { ...audioSet(args, 0.001), padding: { after: 160 - 1, minFrames: 96, frameMultiple: 48 } };
}

/** VGGish: `logMel` is its input, in examples of 96 frames every 96. */
export function vggish(args: CommonArguments = {}): Config {
  return audioSet(args, 0.01);
}

function audioSet(args: CommonArguments, offset: number): Config {
  checkArguments(args, {});
  return finish(args, {
    sampleRate: 16000,
    stft: { fftSize: 512, windowSize: 400, hopSize: 160, placement: 'start', center: false },
    mel: { bands: 64, minHz: 125, maxHz: 7500, scale: 'htk', triangles: 'mel', norm: 'none', exponent: 1 },
    compression: { type: 'ln', offset },
  });
}
