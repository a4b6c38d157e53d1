import { assertValid, boolean, fields, number } from '../config/check.js';
import { closedError } from '../errors.js';
import { checkConfigKeys } from '../features/check.js';
import type { Config, Feature } from '../features/index.js';
import { createFacade } from '../subscriptions/facade.js';
import type { AnalyzerParts, Delivery } from './delivery.js';
import { assertSource } from './options.js';
import { wake } from './resources/waking.js';
import type { AudioSource, SourceOptions } from './sources/types.js';
import { planStream } from './streams.js';
import type { Analyzer, PauseOptions } from './types.js';

/** The app's object. Each method checks its arguments, and leaves the rest to the machine. */
export function exposeAnalyzer<F extends Feature>(
  features: readonly F[],
  { lifeCycle, lifetime, context, processor, switchboard }: AnalyzerParts,
  delivery: Delivery<F>,
): Analyzer<F> {
  const { dispatcher, receiver } = delivery.feed;

  return createFacade(dispatcher, {
    async configure(config: Config): Promise<void> {
      dispatcher.assertOpen();
      assertValid(config, 'config', checkConfigKeys);
      // Planning starts now, as the caller may change its config later.
      await processor.configure(planStream(features, config, context));
    },

    async setSource(source: AudioSource, options: SourceOptions = {}): Promise<void> {
      assertSource(source, options);
      await switchboard.setSource(source, options);
    },

    async pause(options: PauseOptions = {}): Promise<void> {
      assertValid(options, '', fields<PauseOptions>({ releaseMicrophone: boolean }));
      const { releaseMicrophone = false } = options;
      await lifeCycle.call((call) => ({ kind: 'pause', call, releaseMicrophone }));
    },

    async resume(): Promise<void> {
      const resuming = lifeCycle.call((call) => ({ kind: 'resume', call }));
      // Safari lets a context start only inside a gesture, so this cannot wait for its turn.
      await Promise.all([resuming, dispatcher.state !== 'closed' && wake(context)]);
      // The context's own event comes in a later task.
      lifeCycle.send({ kind: 'context-changed', state: context.state });
    },

    async flush(): Promise<void> {
      await lifeCycle.call((call) => ({ kind: 'flush', call }));
    },

    async reset(): Promise<void> {
      await lifeCycle.call((call) => ({ kind: 'reset', call }));
    },

    close(): Promise<void> {
      const reason = closedError();
      lifeCycle.send({ kind: 'close', reason });
      return lifetime.end(reason);
    },

    mediaTime(time: number): number | undefined {
      assertValid(time, 'time', number(-1e9, 1e9));
      return switchboard.facts.mediaClock?.mediaTime(time);
    },

    poll: () => receiver.drain(),
    createReader: () => delivery.createReader(),
  });
}
