import { analyze, presets } from '../../../../src/index.js';
import type { LibrosaCqtArguments } from '../../../../src/presets/librosa-cqt.js';
import { babble, noise, tone } from '../../../support/signals.js';

/** The arguments of `librosa.cqt`. */
export type Arguments = LibrosaCqtArguments & { sr: number; hop_length?: number };

export const CASES: Arguments[] = [
  { sr: 22050 },
  { sr: 22050, n_bins: 252, bins_per_octave: 36 },
  { sr: 22050, fmin: 27.5, n_bins: 88, hop_length: 256, sparsity: 0 },
  { sr: 22050, fmin: 65.4, n_bins: 144, bins_per_octave: 24, tuning: 0.3, filter_scale: 0.5, scale: false },
  { sr: 16000, hop_length: 160, window: 'hamming' },
  { sr: 16000, n_bins: 92, window: 'blackman', norm: null },
  { sr: 44100, hop_length: 441, norm: 2 },
  { sr: 48000, fmin: 55, n_bins: 100, bins_per_octave: 19 },
];

/** A second of voice, hiss and a bass note, and the two of its frames that are kept in golden.json. */
export function goldenClip({ sr, hop_length = 512 }: Arguments) {
  const [hiss, bass] = [noise(sr, 2, 0.2), tone(58, sr, sr, 0.02)];
  const samples = babble(sr, sr).map((voice, at) => voice + hiss[at] + bass[at]);
  return { samples, frames: [0.4, 0.75].map((seconds) => Math.round((seconds * sr) / hop_length)) };
}

/** Our frames with the stated lag taken off, so that they line up with librosa's. */
export function alignedFrames(feature: 'cqt' | 'chromaCqt', samples: Float32Array, args: Arguments, kernel?) {
  const { sr, hop_length, ...cqt } = args;
  const options = { features: [feature], config: presets.librosa({ sr, hop_length, cqt }), kernel };
  const { info } = analyze(new Float32Array(1), sr, options);
  const { lag, width } = info.features[feature];
  const padded = new Float32Array(samples.length + Math.round(lag * sr));
  padded.set(samples);
  const { data } = analyze(padded, sr, options)[feature];
  return { data: data.subarray(Math.round(lag / info.hopDuration) * width), width, lag };
}
