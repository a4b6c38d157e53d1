import {
  abortSignal,
  fields,
  integer,
  isA,
  number,
  oneOf,
  plainObject,
  refuse,
  rule,
  string,
} from '../config/check.js';
import { checkKernel } from '../config/limits.js';
import { checkConfigKeys, checkFeatures } from '../features/check.js';
import type { Config, Feature } from '../features/index.js';

/** An AudioContext: native, or made by standardized-audio-context or Tone.js. */
export interface ContextLike {
  readonly sampleRate: number;
  readonly currentTime: number;
}

/** An AudioNode: native, or made by standardized-audio-context or Tone.js. */
export interface NodeLike {
  readonly context: ContextLike;
  connect(destination: never): unknown;
}

export interface AnalyzerOptions<F extends Feature = Feature> {
  /** A media element stays audible. */
  source: 'microphone' | MediaStream | HTMLMediaElement | NodeLike;
  features: readonly F[];
  config?: Config;
  /** Your own context, which is never closed for you. Default: the source node's, or a new one. */
  context?: ContextLike;
  /** The one channel to analyse, from 0. Default: the mean of all. */
  channel?: number;
  /** Default 'auto': shared memory on a cross-origin isolated page, otherwise messages. */
  transport?: 'auto' | 'shared-memory' | 'messages';
  /** Default 'auto': SIMD wherever WebAssembly is allowed. */
  kernel?: 'auto' | 'simd' | 'js';
  /** Where you host `melstream/worklet.js`, for a page whose policy forbids `blob:` scripts. */
  workletUrl?: string | URL;
  /** Which microphone, from `enumerateDevices()`. Default: the browser's choice. */
  deviceId?: string;
  /** For the microphone. Echo cancellation, noise suppression and gain control are off unless you ask for them. */
  constraints?: MediaTrackConstraints;
  /** Seconds that a reader may fall behind before it loses frames: 0.01 to 600. Default 5. */
  bufferSeconds?: number;
  /** Aborts the start, or later closes the analyzer. */
  signal?: AbortSignal;
}

const has = (value: unknown, method: string): boolean => typeof Object(value)[method] === 'function';

export const isNode = (source: unknown): source is NodeLike => has(source, 'connect') && 'context' in Object(source);
export const isStream = (source: unknown): source is MediaStream => has(source, 'getAudioTracks');
export const isElement = (source: unknown): source is HTMLMediaElement => has(source, 'canPlayType');

export function checkOptions(options: AnalyzerOptions): void {
  fields<AnalyzerOptions>(
    {
      source: rule(
        "'microphone', a MediaStream, an <audio> or <video> element, or an AudioNode",
        (value) => value === 'microphone' || isNode(value) || isStream(value) || isElement(value),
      ),
      features: checkFeatures,
      config: checkConfigKeys,
      context: rule('an AudioContext', (value) => has(value, 'createGain')),
      channel: integer(0, 31),
      transport: oneOf('auto', 'shared-memory', 'messages'),
      kernel: checkKernel,
      workletUrl: rule('a URL', (value) => (typeof value === 'string' ? value !== '' : isA('URL', value))),
      deviceId: string,
      constraints: plainObject,
      bufferSeconds: number(0.01, 600),
      signal: abortSignal,
    },
    ['source', 'features'],
  )(options, '');
  if (options.source !== 'microphone' && (options.deviceId ?? options.constraints) !== undefined) {
    refuse("deviceId and constraints need the source 'microphone'. Remove them.");
  }
}
