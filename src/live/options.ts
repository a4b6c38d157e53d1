import {
  abortSignal,
  assertValid,
  fields,
  integer,
  isA,
  oneOf,
  plainObject,
  refuse,
  rule,
  string,
} from '../config/check.js';
import { checkKernel } from '../config/limits.js';
import { checkConfigKeys, checkFeatures } from '../features/check.js';
import type { Config, Feature } from '../features/index.js';
import { checkBufferSeconds } from '../subscriptions/limits.js';
import type { ContextLike } from './resources/context.js';
import { type AudioSource, hasMethod, isElement, isNode, isStream, type SourceOptions } from './sources/types.js';

/** What an analyzer listens to, and what it computes. */
export interface AnalyzerOptions<F extends Feature = Feature> extends SourceOptions {
  /** What to listen to. A media element stays audible. */
  source: AudioSource;
  /** What each frame holds. */
  features: readonly F[];
  /** A config, or a preset's result. Default: every option's default. */
  config?: Config;
  /** Your own context, which is never closed for you. Default: the source node's, or a new one. */
  context?: ContextLike;
  /** Default 'auto': shared memory on a cross-origin isolated page, otherwise messages. */
  transport?: 'auto' | 'shared-memory' | 'messages';
  /** Default 'auto': SIMD wherever WebAssembly is allowed. */
  kernel?: 'auto' | 'simd' | 'js';
  /** Where you host `melstream/worklet.js`, for a page whose policy forbids `blob:` scripts. */
  workletUrl?: string | URL;
  /** Seconds that a reader may fall behind before it loses frames: 0.01 to 600. Default 5, or a whole offline rendering. */
  bufferSeconds?: number;
  /** Aborts the start, or later closes the analyzer. */
  signal?: AbortSignal;
}

const checkSource = rule(
  "'microphone', a MediaStream, an <audio> or <video> element, or an AudioNode",
  (value) => value === 'microphone' || isNode(value) || isStream(value) || isElement(value),
);

const SOURCE_OPTION_CHECKS = { channel: integer(0, 31), deviceId: string, constraints: plainObject };

export function assertAnalyzerOptions(options: AnalyzerOptions): void {
  const checks = {
    source: checkSource,
    ...SOURCE_OPTION_CHECKS,
    features: checkFeatures,
    config: checkConfigKeys,
    context: rule('an AudioContext', (value) => hasMethod(value, 'createGain')),
    transport: oneOf('auto', 'shared-memory', 'messages'),
    kernel: checkKernel,
    workletUrl: rule('a URL', (value) => (typeof value === 'string' ? value !== '' : isA('URL', value))),
    bufferSeconds: checkBufferSeconds,
    signal: abortSignal,
  };
  assertValid(options, '', fields<AnalyzerOptions>(checks, ['source', 'features']));
  assertOptionsFit(options.source, options);
}

export function assertSource(source: AudioSource, options: SourceOptions): void {
  assertValid(source, 'source', checkSource);
  assertValid(options, '', fields<SourceOptions>(SOURCE_OPTION_CHECKS));
  assertOptionsFit(source, options);
}

function assertOptionsFit(source: AudioSource, { deviceId, constraints }: SourceOptions): void {
  if (source !== 'microphone' && (deviceId ?? constraints) !== undefined) {
    refuse("deviceId and constraints need the source 'microphone'. Remove them.");
  }
}
