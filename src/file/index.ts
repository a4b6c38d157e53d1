export type { ChannelChoice, ChannelName } from '../decode/speakers.js';
export { analyzeFile } from './analyze-file.js';
export type { AnalyzeFileOptions, FileAnalysis, FileProgress, GrowingFileAnalysis, PendingAnalysis } from './types.js';
