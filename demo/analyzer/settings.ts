import { type Config, presets } from 'melstream';
import { find, labelSlider } from '../common/page.js';

type Name = keyof typeof presets;

/** A call of a preset, kept as data so that it can be both made and printed. */
function call<N extends Name>(name: N, args?: Parameters<(typeof presets)[N]>[0]) {
  return { name, args, config: (presets[name] as (given: typeof args) => Config)(args) };
}

const PRESETS = {
  'librosa, for music': call('librosa', {
    sr: 22050,
    hop_length: 256,
    pcen: { sr: 22050, hop_length: 256, scale: 2 ** 31 },
  }),
  'librosa, for speech': call('librosa', {
    sr: 16000,
    n_fft: 512,
    hop_length: 160,
    n_mels: 40,
    pcen: { sr: 16000, hop_length: 160, scale: 2 ** 31 },
  }),
  torchaudio: call('torchaudio', { sample_rate: 16000, n_fft: 1024, hop_length: 256, n_mels: 80 }),
  Kaldi: call('kaldi', { num_mel_bins: 80 }),
  Whisper: call('whisper'),
  NeMo: call('nemo'),
  YAMNet: call('yamnet'),
  'HiFi-GAN': call('hifiGan'),
};

/** What a control shows where the preset is silent. */
const DEFAULTS: Groups = {
  stft: { window: 'hann' },
  pcen: { timeConstant: 0.4, gain: 0.98, bias: 2, power: 0.5 },
};

/** Options by stage, as in a config. */
export type Groups = Record<string, Record<string, unknown> | undefined>;

export interface Settings {
  preset: ReturnType<typeof call>;
  /** What the controls have changed. */
  changes: Groups;
  config: Config;
}

/** The form as a preset and changes to it. A control's name is its place in the config, such as `mel.bands`. */
export function createSettings(onChange: () => void): Settings {
  const form = find<HTMLFormElement>('#settings');
  const menu = find<HTMLSelectElement>('[name=preset]', form);
  const controls = form.querySelectorAll<HTMLInputElement | HTMLSelectElement>('[name*="."]');
  const labels = [...form.querySelectorAll('input')].map((slider) => labelSlider(slider));
  const settings = {} as Settings;
  const chosen = new Set<EventTarget | null>();

  function loadPreset(): void {
    chosen.clear();
    settings.preset = PRESETS[menu.value as keyof typeof PRESETS];
    for (const control of controls) {
      const [group, key] = control.name.split('.') as [string, string];
      const value = (settings.preset.config as Groups)[group]?.[key] ?? DEFAULTS[group]?.[key];
      if (control instanceof HTMLInputElement) control.value = String(value);
      else
        control.options[0]!.replaceWith(new Option(Array.isArray(value) ? 'its own' : String(value), '', true, true));
    }
  }

  function read(): void {
    const changes: Groups = {};
    for (const { name, value } of [...controls].filter((control) => chosen.has(control) && control.value)) {
      const [group, key] = name.split('.') as [string, string];
      changes[group] = { ...changes[group], [key]: Number.isNaN(Number(value)) ? value : Number(value) };
    }
    const base = settings.preset.config;
    // The window fills a new FFT size, and there cannot be more coefficients than bands.
    if (changes.stft?.fftSize) changes.stft.windowSize = changes.stft.fftSize;
    if (Number(changes.mel?.bands) < (base.mfcc?.count ?? 0)) changes.mfcc = { count: changes.mel!.bands };
    const merged = Object.keys(changes).map((group) => [group, { ...(base as Groups)[group], ...changes[group] }]);
    Object.assign(settings, { changes, config: { ...base, ...Object.fromEntries(merged) } });
    for (const refreshLabel of labels) refreshLabel();
  }

  menu.append(...Object.keys(PRESETS).map((label) => new Option(label)));
  form.onchange = ({ target }) => {
    if (target === menu) loadPreset();
    else chosen.add(target);
    read();
    onChange();
  };
  loadPreset();
  read();
  return settings;
}
