export * as presets from './config/presets/index.js';
export type { Config } from './config/types.js';
export { type Analysis, type AnalyzeOptions, analyze } from './dsp/analyze.js';
export { createExtractor, type Extractor, type ExtractorOptions } from './dsp/extractor.js';
export type { Feature, ScalarFeature, VectorFeature } from './dsp/features/index.js';
export type { FeatureMatrix, Frame, StreamInfo } from './dsp/frame.js';
export { type ErrorCode, MelstreamError } from './errors.js';
export type { AnalyzerOptions } from './live/options.js';
export { openReader } from './live/reader.js';
export { createAnalyzer } from './live/start.js';
export type {
  Analyzer,
  AnalyzerInfo,
  AnalyzerState,
  FeatureWindow,
  Reader,
  ReaderHandle,
  WindowOptions,
} from './live/types.js';
