import { useEffect, useInsertionEffect, useRef, useState } from 'react';
import { assertValid, callback, plainObject, refuse } from '../config/check.js';
import { detect } from '../events/detect.js';
import type { FeatureSource } from '../events/detector.js';
import { describeUtterances } from '../events/utterances/index.js';
import { resolveSettings, type UtteranceOptions } from '../events/utterances/options.js';
import type { SpeechFeature, Utterance } from '../events/utterances/segmenter.js';

/** The options of `useUtterances`: those of `utterances`, and a listener. */
export interface UseUtterancesOptions extends Omit<UtteranceOptions, 'signal'> {
  /** Gets every utterance, in order. If it returns a promise, the next utterance waits for that. */
  onUtterance?: (utterance: Utterance) => unknown;
}

/** What `useUtterances` returns. */
export interface UseUtterancesResult {
  /** True from the start of speech until the silence that ends its utterance has passed. */
  isSpeaking: boolean;
  /** The newest utterance, for display. Two may come between two renders, so to get each, use `onUtterance`. */
  utterance: Utterance | undefined;
}

/**
 * The speech in a source that has the features `speech` and `samples`. It renders the component only when speech starts
 * or ends. A new source, a change of the options and `stop()` each deliver the open utterance. Unmounting discards it.
 *
 * @example
 * const { isSpeaking } = useUtterances(analyzer, { onUtterance: ({ samples, sampleRate }) => send(toWav(samples, sampleRate)) });
 */
export function useUtterances(
  source: FeatureSource<'speech' | 'samples'> | null | undefined,
  options: UseUtterancesOptions = {},
): UseUtterancesResult {
  assertValid(options, 'The options argument', plainObject);
  if ('signal' in options) refuse('signal is not an option of useUtterances. Pass no source instead.');
  const { onUtterance, ...rest } = options;
  if (onUtterance !== undefined) assertValid(onUtterance, 'onUtterance', callback);
  // Each render makes its literals afresh, so the settings are compared as text.
  const settingsText = JSON.stringify(resolveSettings(rest));
  const [speakingSource, setSpeakingSource] = useState<unknown>();
  const [utterance, setUtterance] = useState<Utterance>();

  /** Absent once the component has unmounted. Strict mode does not rehearse the end of this kind of effect. */
  const latest = useRef<UseUtterancesOptions | undefined>(undefined);
  useInsertionEffect(() => {
    latest.current = options;
    return () => {
      latest.current = undefined;
    };
  });
  /** Settles when the utterances of earlier sources and settings have all been delivered. */
  const earlierDelivery = useRef<Promise<void> | undefined>(undefined);

  useEffect(() => {
    if (!source || hasClosed(source)) return;
    const finishing = new AbortController();
    const found = listen(source, finishing.signal, {
      ...JSON.parse(settingsText),
      onStart(time) {
        setSpeakingSource(source);
        return latest.current?.onStart?.(time);
      },
      onEnd(time) {
        setSpeakingSource((speaking: unknown) => (speaking === source ? undefined : speaking));
        return latest.current?.onEnd?.(time);
      },
    });
    earlierDelivery.current = deliver(found, earlierDelivery.current, (next) => {
      setUtterance(next);
      return latest.current?.onUtterance?.(next);
    });
    return () => {
      // A source that has closed ends the loop itself, once its last frames have come.
      if (!hasClosed(source)) finishing.abort();
    };
  }, [source, settingsText]);

  return { isSpeaking: Boolean(source) && speakingSource === source, utterance };
}

function hasClosed(source: FeatureSource<SpeechFeature>): boolean {
  return (source as { state?: string }).state === 'closed';
}

function listen(source: FeatureSource<SpeechFeature>, finish: AbortSignal, options: UtteranceOptions) {
  return detect(source, { ...describeUtterances(source, options), finish });
}

async function deliver(
  found: AsyncIterable<Utterance>,
  earlier: Promise<void> | undefined,
  listener: (utterance: Utterance) => unknown,
): Promise<void> {
  await earlier;
  try {
    for await (const utterance of found) {
      try {
        await listener(utterance);
      } catch (error) {
        reportError(error);
      }
    }
  } catch (error) {
    // A live source reports its own failure, which `useAnalyzer` gives as `error`.
    if ((error as Error).name !== 'MelstreamError') reportError(error);
  }
}
