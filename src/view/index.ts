export type { ColorMap } from './color-map.js';
export type { SpectrogramOptions } from './options.js';
export type { Reading } from './picture.js';
export type { FrameSource } from './source.js';
export { createSpectrogram, type Spectrogram } from './spectrogram.js';
