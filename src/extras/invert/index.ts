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
export { inverseStft } from './inverse-stft.js';
export type { GriffinLimOptions, InverseStftOptions, OriginOptions as SourceOptions } from './options.js';
export { arse, mrse, type Timbre, timbreToMagnitude } from './timbre.js';
