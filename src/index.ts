export { type Analysis, type AnalyzeOptions, analyze } from './clip/analyze.js';

// Bundlers keep this order. Next to the planning code, with which it shares its words, it gzips 0.5 kB smaller.
import './live/generated/worklet.js';

export type { AudioBufferLike, AudioInput } from './clip/audio-input.js';
export { createExtractor, type Extractor, type ExtractorOptions } from './clip/extractor.js';
export { type KaldiStatistics, readKaldiStatistics } from './clip/kaldi-statistics.js';
export { loadConfig } from './clip/load-config.js';
export { type ModelInputOptions, modelInput } from './clip/model-input/index.js';
export type { ModelInput } from './clip/model-input/rows.js';
export { type ErrorCode, MelstreamError } from './errors.js';
export type { FeatureSource } from './events/detector.js';
export { type Note, type NoteOptions, notes } from './events/notes/index.js';
export type { NoteStart } from './events/notes/sounding.js';
export { createTrigger, type Trigger, type TriggeredWord, type TriggerOptions } from './events/trigger.js';
export { utterances } from './events/utterances/index.js';
export type { UtteranceOptions } from './events/utterances/options.js';
export type { Utterance } from './events/utterances/segmenter.js';
export { toWav } from './events/wav.js';
export type { FeatureMatrix, Frame, FrameListener, StreamInfo } from './features/frame.js';
export { chordName, keyName, noteName } from './features/harmony/names.js';
export type { Config, Feature, ScalarFeature, VectorFeature } from './features/index.js';
export type { AnalyzerOptions } from './live/options.js';
export { openReader } from './live/reader.js';
export type { AudioSource, SourceOptions } from './live/sources/types.js';
export { createAnalyzer } from './live/start.js';
export type { Analyzer, AnalyzerInfo, PauseOptions, Reader, ReaderHandle } from './live/types.js';
export * as presets from './presets/index.js';
export type {
  AnalyzerEvents,
  AnalyzerState,
  AnalyzerStats,
  FeatureWindow,
  QueuedWindow,
  Subscribable,
  SubscribeOptions,
  WindowOptions,
  WindowQueueOptions,
} from './subscriptions/types.js';
