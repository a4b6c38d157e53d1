export * as presets from './config/presets/index.js';
export type { Config } from './config/types.js';
export { type Analysis, type AnalyzeOptions, analyze } from './dsp/analyze.js';
export { createExtractor, type Extractor, type ExtractorOptions } from './dsp/extractor.js';
export type { Feature, ScalarFeature, VectorFeature } from './dsp/features/index.js';
export type { FeatureMatrix, Frame, StreamInfo } from './dsp/frame.js';
export { type ErrorCode, MelstreamError } from './errors.js';
