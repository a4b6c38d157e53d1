import { detect } from '../detect.js';
import type { Detection, FeatureSource } from '../detector.js';
import { resolveSettings, type UtteranceOptions } from './options.js';
import { Segmenter, type SpeechFeature, type Utterance } from './segmenter.js';

type Found = Omit<Utterance, 'skipped'>;

/**
 * Each stretch of speech in a source that has the features `speech` and `samples`, from this call on. A pause, a flush,
 * a new source or config and a close each end the open utterance, and deliver it. The loop ends with the source.
 *
 * @example
 * const analyzer = await createAnalyzer({ source: 'microphone', features: ['speech', 'samples'], config: { sampleRate: 16000 } });
 * for await (const { samples, sampleRate } of utterances(analyzer)) await send(toWav(samples, sampleRate));
 */
export function utterances(
  source: FeatureSource<'speech' | 'samples'>,
  options: UtteranceOptions = {},
): AsyncIterableIterator<Utterance> {
  return detect(source, describeUtterances(source, options));
}

export function describeUtterances(
  source: FeatureSource<SpeechFeature>,
  options: UtteranceOptions,
): Detection<SpeechFeature, Found> {
  const settings = resolveSettings(options);
  const { onStart, onEnd, signal } = options;
  /** Speech that starts in the last frames, after `close()`, is delivered and no more: no listener expects a call. */
  let isAnnounced = false;

  return {
    name: 'utterances',
    features: ['speech', 'samples'],
    signal,
    capacity: (waiting) => countNewestWithin(settings.bufferSeconds, waiting),
    createDetector: (info, emit, notify) =>
      new Segmenter(info, settings, {
        emit,
        isStartUrgent: onStart !== undefined,
        onStart(time) {
          isAnnounced = !('state' in source && source.state === 'closed');
          if (isAnnounced) notify(() => onStart?.(time));
        },
        onEnd(time) {
          if (isAnnounced) notify(() => onEnd?.(time));
        },
      }),
  };
}

function countNewestWithin(seconds: number, waiting: readonly Found[]): number {
  let secondsLeft = seconds;
  for (let count = 0; count < waiting.length; count++) {
    const { start, end } = waiting.at(-1 - count)!;
    secondsLeft -= end - start;
    if (secondsLeft < 0) return count;
  }
  return waiting.length;
}
