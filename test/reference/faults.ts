import { resolveConfig } from '../../src/features/config.js';
import { cornersHz } from '../../src/features/mel/scale.js';
import type { Config } from '../../src/index.js';

/** A mistake that a preset could make. */
export interface Fault {
  reference: string;
  mistake: string;
  plant(config: Config): Config;
}

const changing =
  (section: keyof Config, changes: object) =>
  (config: Config): Config => ({ ...config, [section]: { ...(config[section] as object), ...changes } });

/** Each must make the comparison with its reference fail. */
export const FAULTS: Record<string, Fault> = {
  floor: { reference: 'vocos', mistake: 'a floor of 1e-12 for 1e-7', plant: changing('compression', { floor: 1e-12 }) },
  window: { reference: 'whisper', mistake: 'a symmetric window', plant: changing('stft', { symmetric: true }) },
  padding: {
    reference: 'hifiGan',
    mistake: 'the edge sample repeated',
    plant: changing('padding', { mode: 'mirror' }),
  },
  scale: { reference: 'openWakeWord', mistake: 'samples 0.2% too large', plant: changing('input', { scale: 32834 }) },
  band: {
    reference: 'vggish',
    mistake: "one band's centre 1 Hz too high",
    plant: (config) => {
      const corners = cornersHz(resolveConfig(config, 16000).mel).map((hz, at) => (at === 20 ? hz + 1 : hz));
      return changing('mel', { minHz: undefined, maxHz: undefined, cornersHz: corners })(config);
    },
  },
  alignment: {
    reference: 'bigVgan',
    mistake: 'every frame one sample late',
    plant: (config) =>
      changing('padding', { before: config.padding!.before! - 1, after: config.padding!.after! + 1 })(config),
  },
  range: { reference: 'librosa', mistake: 'a top_db of 81', plant: changing('wholeClip', { logMelRange: 81 }) },
  emphasis: { reference: 'kaldi', mistake: 'a pre-emphasis of 0.969', plant: changing('stft', { preEmphasis: 0.969 }) },
  lifter: {
    reference: 'pythonSpeechFeatures',
    mistake: 'a lifter that counts from 1',
    plant: changing('mfcc', { lifterOffset: 1 }),
  },
  deviation: {
    reference: 'nemo',
    mistake: '1e-2 added to the deviation, for 1e-5',
    plant: changing('wholeClip', { deviationOffset: 1e-2 }),
  },
};
