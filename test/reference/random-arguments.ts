import { seededRandom } from '../support/signals.js';

export function createDice(seed: number) {
  const next = seededRandom(seed);
  const real = (min: number, max: number): number => min + next() * (max - min);
  const whole = (min: number, max: number): number => Math.floor(real(min, max + 1));
  const pick = <const T>(...choices: T[]): T => choices[whole(0, choices.length - 1)]!;
  return {
    whole,
    pick,
    real: (min: number, max: number): number => Number(real(min, max).toPrecision(3)),
    flag: (): boolean => next() < 0.5,
    /** Leaves out about half of the arguments, so that their defaults are tried too. */
    some: (args: object): object => Object.fromEntries(Object.entries(args).filter(() => next() < 0.5)),
  };
}

export type Dice = ReturnType<typeof createDice>;

/** Sizes that fit together. */
export function framing({ pick, whole }: Dice) {
  const rate = pick(8000, 11025, 16000, 16000, 22050, 24000, 32000, 44100, 48000);
  const fft = pick(256, 320, 400, 480, 512, 512, 1024, 2048, 4096, whole(128, 1500));
  const window = pick(fft, whole(fft >> 2, fft));
  const hop = pick(window >> 2, window >> 1, whole(32, window + 100));
  const bands = pick(40, 64, 80, 128, whole(40, 128));
  return { rate, fft, window, hop, bands, low: whole(0, 300), high: whole(rate >> 2, rate >> 1) };
}

const sineWindow = (size: number): number[] =>
  Array.from({ length: size }, (_, at) => Number(Math.sin((Math.PI * (at + 0.5)) / size).toFixed(4)));

export function librosa(dice: Dice): object {
  const { pick, whole, real, flag, some } = dice;
  const { rate, fft, window, hop, bands, low, high } = framing(dice);
  const filterNorm = pick('slaney', null, 1, 2);
  return {
    sr: rate,
    n_fft: fft,
    win_length: window,
    ...pick(
      { norm: filterNorm },
      { n_mfcc: whole(1, 40), ...some({ norm: 'ortho' }) },
      { n_mfcc: whole(1, 40), mel_norm: filterNorm, norm: pick('ortho', null) },
    ),
    ...some({
      hop_length: pick(hop, hop, null),
      window: pick('hann', 'hamming', 'blackman', 'blackmanharris', 'bartlett', 'boxcar', sineWindow(window)),
      center: flag(),
      pad_mode: pick('constant', 'reflect', 'symmetric', 'edge'),
      power: pick(1, 2, 1.5),
      n_mels: pick(bands, whole(40, 256)),
      fmin: low,
      fmax: pick(high, high, null, Math.round(0.6 * rate)),
      htk: flag(),
      to_db: pick('power_to_db', 'amplitude_to_db'),
      ref: pick('max', real(0.1, 10)),
      amin: pick(1e-10, 1e-5),
      top_db: pick(null, 60, 80, 100),
      lifter: pick(0, 22, 60),
      input_scale: pick(1, 32768),
      delta: { width: pick(3, 5, 9, 15) },
    }),
    pcen: some({
      scale: pick(1, 2 ** 20, 2 ** 31),
      gain: real(0.5, 1),
      bias: pick(0, 2, real(1, 10)),
      power: pick(0, 0.25, 0.5, real(0.2, 1)),
      time_constant: real(0.02, 1),
      eps: pick(1e-6, 1e-10),
      b: pick(null, real(0.01, 0.5)),
      max_size: whole(1, 6),
      ...pick({}, { sr: 22050, hop_length: 512 }),
    }),
  };
}

export function torchaudio(dice: Dice): object {
  const { pick, whole, flag, some } = dice;
  const { rate, fft, window, hop, bands, low, high } = framing(dice);
  const mel = {
    n_fft: fft,
    win_length: window,
    ...pick(
      some({
        window_fn: pick('hann_window', 'hamming_window', 'blackman_window', 'bartlett_window'),
        wkwargs: { periodic: flag() },
      }),
      some({ window_fn: pick('ones', sineWindow(window)) }),
    ),
    ...some({
      hop_length: hop,
      f_min: low,
      f_max: pick(high, high, null, Math.round(0.6 * rate)),
      pad: whole(0, 500),
      n_mels: bands,
      power: pick(1, 2, 1.5),
      normalized: pick(false, true, 'window', 'frame_length'),
      center: flag(),
      pad_mode: pick('reflect', 'constant', 'replicate'),
      norm: pick('slaney', null),
      mel_scale: pick('htk', 'slaney'),
    }),
  };
  return {
    sample_rate: rate,
    ...pick(mel, { melkwargs: mel, ...some({ norm: pick('ortho', null) }) }),
    ...pick({ log_mels: true }, some({ stype: pick('power', 'magnitude'), top_db: pick(null, 60, 80) })),
    ...some({ n_mfcc: whole(1, 40), input_scale: pick(1, 32768), delta: { win_length: pick(3, 5, 9) } }),
  };
}

export function kaldi({ pick, whole, real, flag, some }: Dice): object {
  const rate = pick(8000, 16000, 16000, 22050, 32000, 44100, 48000);
  // The reference refuses an odd FFT, which only the rates with no whole samples in a millisecond could give.
  const exactSize = rate % 1000 ? {} : some({ round_to_power_of_two: flag() });
  return {
    sample_frequency: rate,
    ...exactSize,
    ...some({
      frame_length: pick(20, 25, 32, whole(10, 60)),
      frame_shift: pick(10, 12.5, whole(5, 40)),
      snip_edges: flag(),
      remove_dc_offset: flag(),
      preemphasis_coefficient: pick(0, 0.97, real(0.5, 1)),
      window_type: pick('povey', 'hanning', 'hamming', 'blackman', 'rectangular'),
      blackman_coeff: real(0.4, 0.5),
      use_power: pick(true, true, false),
      num_mel_bins: pick(23, 40, 80, whole(20, 128)),
      low_freq: whole(0, 80),
      high_freq: pick(0, -200, -400, rate / 2 - whole(0, 400)),
      vtln_warp: real(0.8, 1.2),
      vtln_low: whole(100, 300),
      vtln_high: -whole(500, 900),
      use_energy: flag(),
      raw_energy: flag(),
      energy_floor: pick(0, 1, 1e-3),
      htk_compat: flag(),
      num_ceps: whole(1, 20),
      cepstral_lifter: pick(0, 22, 30),
      subtract_mean: flag(),
      input_scale: 32768,
      delta: { win_length: pick(3, 5, 9) },
    }),
  };
}

export function kaldiPrograms({ pick, whole, flag, some }: Dice): object {
  const others = some({
    sample_frequency: pick(8000, 16000),
    frame_length: whole(20, 40),
    snip_edges: flag(),
    window_type: pick('povey', 'hamming', 'rectangular'),
    num_mel_bins: whole(20, 40),
    num_ceps: whole(1, 20),
    use_energy: flag(),
    energy_floor: pick(0, 1),
    delta: { win_length: pick(3, 5, 7) },
  });
  return { defaults: 'kaldi', ...others };
}

export function tfSignal(dice: Dice): object {
  const { pick, whole, flag, some } = dice;
  const { rate, fft, window, hop, bands, low, high } = framing(dice);
  return {
    sample_rate: rate,
    frame_length: window,
    frame_step: hop,
    ...some({
      fft_length: pick(fft, fft, Math.max(16, window >> 1)),
      window_fn: pick('hann_window', 'hamming_window', null, sineWindow(window)),
      pad_end: flag(),
      num_mel_bins: bands,
      lower_edge_hertz: low,
      upper_edge_hertz: high,
      power: pick(1, 2),
      log_offset: pick(1e-6, 1e-3),
      num_mfccs: whole(1, 20),
    }),
  };
}

export function tfMfccOp(dice: Dice): object {
  const { whole, flag, some } = dice;
  const { rate, fft, hop, low, high } = framing(dice);
  return {
    sample_rate: rate,
    window_size: fft,
    stride: hop,
    ...some({
      magnitude_squared: flag(),
      lower_frequency_limit: low,
      upper_frequency_limit: high,
      filterbank_channel_count: whole(20, 64),
      dct_coefficient_count: whole(1, 20),
    }),
  };
}

export function pythonSpeechFeatures(dice: Dice): object {
  const { pick, whole, real, flag, some } = dice;
  const { rate, fft, low, high } = framing(dice);
  return {
    samplerate: rate,
    ...some({
      winlen: real(0.01, 0.05),
      winstep: real(0.005, 0.03),
      numcep: whole(1, 26),
      nfilt: whole(20, 80),
      nfft: pick(fft, 551, 1103, null),
      lowfreq: low,
      highfreq: high,
      preemph: pick(0, 0.95),
      ceplifter: pick(0, 30),
      appendEnergy: flag(),
      winfunc: pick('ones', 'hanning', 'hamming', 'blackman', 'bartlett'),
      input_scale: 32768,
      delta: { N: whole(1, 4) },
    }),
  };
}

export function nemo(dice: Dice): object {
  const { pick, real, some } = dice;
  const { rate, fft, window, hop, bands, low, high } = framing(dice);
  return {
    sample_rate: rate,
    ...pick(some({ window_size: real(0.02, 0.05), window_stride: real(0.005, 0.015) }), {
      n_fft: fft,
      n_window_size: window,
      n_window_stride: Math.min(hop, fft) & ~1,
      ...pick({}, { exact_pad: true, preemph: null }, { preemph: real(0.5, 1) }),
    }),
    ...some({
      window: pick('hann', 'hamming', 'blackman', 'bartlett'),
      normalize: pick('per_feature', 'all_features', 'NA', 'None', null),
      features: bands,
      lowfreq: low,
      highfreq: high,
      log_zero_guard_type: pick('add', 'clamp'),
      log_zero_guard_value: pick(1e-5, 'eps', 'tiny'),
      mag_power: pick(1, 2),
      mel_norm: pick('slaney', null, 1),
      use_grads: true,
      dither: 1e-3,
      pad_to: pick(0, 8),
    }),
  };
}

export function hifiGan(dice: Dice): object {
  const { rate, fft, window, hop, bands, low, high } = framing(dice);
  const sizes = { sampling_rate: rate, n_fft: fft, win_size: window, hop_size: Math.min(hop, fft) };
  return { ...sizes, ...dice.some({ num_mels: bands, fmin: low, fmax: dice.pick(high, null) }) };
}

export function vocos(dice: Dice): object {
  const { rate, fft, hop, bands } = framing(dice);
  const others = dice.some({ sample_rate: rate, n_mels: bands, padding: dice.pick('center', 'same') });
  return { n_fft: fft, hop_length: Math.min(hop, fft), ...others };
}
