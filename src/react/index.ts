'use client';

export type { UseAnalyzerOptions, UseAnalyzerState } from './session.js';
export { type UseAnalyzerResult, useAnalyzer } from './use-analyzer.js';
export { type UseFeatureOptions, useFeature } from './use-feature.js';
export { type UseUtterancesOptions, type UseUtterancesResult, useUtterances } from './use-utterances.js';
export { Bars, type BarsProps, Spectrogram, type SpectrogramProps, Waveform, type WaveformProps } from './views.js';
