export { type Bars, createBars } from './bars/bars.js';
export type { BarsOptions } from './bars/options.js';
export type { CanvasTarget } from './canvas/loan.js';
export { type CanvasHandle, type TransferOptions, transferCanvas } from './canvas/transfer.js';
export type { FrameSource } from './common/view-source.js';
export type { ColorMap } from './scales/color-map.js';
export type { Curve, Marks, SpectrogramOptions } from './spectrogram/options.js';
export type { Reading } from './spectrogram/picture.js';
export { createSpectrogram, type Spectrogram } from './spectrogram/spectrogram.js';
