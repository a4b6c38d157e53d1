import { anything } from '../config/check.js';
import * as limit from '../config/limits.js';
import type { Config } from '../features/index.js';
import { type CommonArguments, checkArguments, checkAtMost, finish, melBands, only, orNone } from './arguments.js';

/** The arguments of `mel_spectrogram`, as a HiFi-GAN or BigVGAN `config.json` names them. */
export interface HifiGanArguments extends CommonArguments {
  /** Hz. Default 22050; for BigVGAN 24000. */
  sampling_rate?: number;
  /** Samples. Default 1024. */
  n_fft?: number;
  /** Mel bands. Default 80; for BigVGAN 100. */
  num_mels?: number;
  /** Samples. Default 256. */
  hop_size?: number;
  /** Samples. Default: `n_fft`. */
  win_size?: number;
  /** Hz. Default 0. */
  fmin?: number;
  /** Hz. null is half of `sampling_rate`. Default 8000; for BigVGAN null. */
  fmax?: number | null;
  /** Only false, the default. */
  center?: false;
  /** It marks a whole `config.json`, whose other keys are about the network and are passed over. */
  upsample_rates?: readonly number[];
}

/** HiFi-GAN: `logMel` is `mel_spectrogram`. The defaults are those of its three published configs. */
export function hifiGan(args: HifiGanArguments = {}): Config {
  return melSpectrogram(args, { rate: 22050, bands: 80, maxHz: 8000 });
}

/** BigVGAN: `logMel` is `mel_spectrogram`. The defaults are those of its 24 kHz, 100-band models. */
export function bigVgan(args: HifiGanArguments = {}): Config {
  return melSpectrogram(args, { rate: 24000, bands: 100, maxHz: null });
}

function melSpectrogram(args: HifiGanArguments, model: { rate: number; bands: number; maxHz: number | null }): Config {
  const checks = {
    sampling_rate: limit.checkRate,
    n_fft: limit.fftSize,
    num_mels: limit.bandCount,
    hop_size: limit.hopSize,
    win_size: limit.windowSize,
    fmin: limit.hertz,
    fmax: orNone(limit.hertz),
    center: only(false, 'true would pad the clip twice, which no published model does'),
    upsample_rates: anything,
  };
  const others = args?.upsample_rates ? Object.keys(args).map((key) => [key, anything]) : [];
  checkArguments(args, { ...Object.fromEntries(others), ...checks });
  const { sampling_rate = model.rate, num_mels = model.bands, fmin = 0, fmax = model.maxHz } = args;
  const { n_fft = 1024, hop_size = 256, win_size = n_fft } = args;
  checkAtMost('win_size', win_size, 'n_fft', n_fft);
  checkAtMost('hop_size', hop_size, 'n_fft', n_fft);
  const range = { bands: num_mels, scale: 'slaney', minHz: fmin, maxHz: fmax ?? sampling_rate / 2 } as const;
  const pad = (n_fft - hop_size) >> 1;
  return finish(args, {
    sampleRate: sampling_rate,
    stft: { fftSize: n_fft, windowSize: win_size, hopSize: hop_size, magnitudeOffset: 1e-9 },
    padding: { mode: 'reflect', before: pad, after: pad },
    mel: { ...melBands(range, sampling_rate, 'fmin', 'fmax'), exponent: 1 },
    compression: { type: 'ln', floor: 1e-5 },
    modelInput: { axes: ['columns', 'rows'] },
  });
}
