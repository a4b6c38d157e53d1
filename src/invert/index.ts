export {
  griffinLim,
  type MelSourceOptions,
  type MelToAudioOptions,
  type MfccToAudioOptions,
  melToAudio,
  melToMagnitude,
  mfccToAudio,
  mfccToMel,
} from './audio.js';
export type { GriffinLimOptions, SourceOptions } from './options.js';
