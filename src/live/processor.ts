import { MelstreamError } from '../errors.js';
import type { Planned } from '../plan/plan.js';
import type { StreamMessage } from '../transport/protocol.js';
import { type Call, createCaller } from '../transport/reader/caller.js';
import { waitBriefly } from '../transport/reader/waiting.js';
import type { LifeCycle } from './machine/life-cycle.js';
import type { CallId } from './machine/state.js';
import type { Lifetime } from './resources/lifetime.js';
import { assertBufferFits, createBuffer, startStream } from './streams.js';
import type { Setup } from './types.js';

/** The page's end of the processor. It does the machine's effects on it, and stops it at the end of `lifetime`. */
export class Processor {
  readonly node: AudioWorkletNode;
  readonly call: Call;
  readonly #lifeCycle: LifeCycle;
  readonly #lifetime: Lifetime;
  readonly #setup: Setup;
  /** For each call of `configure` that waits for its turn. */
  readonly #plans = new Map<CallId, Promise<Planned>>();
  #nextStreamId = 0;

  constructor(node: AudioWorkletNode, setup: Setup, lifeCycle: LifeCycle, lifetime: Lifetime) {
    this.node = node;
    this.call = createCaller(node.port);
    this.#lifeCycle = lifeCycle;
    this.#lifetime = lifetime;
    this.#setup = setup;

    node.onprocessorerror = (event) => {
      const message = `The processor crashed (${event.message}). Start a new analyzer.`;
      lifeCycle.send({ kind: 'crashed', error: new MelstreamError('processor-failed', message) });
    };
    lifetime.defer((earlier) => this.#stop(earlier));
    lifeCycle.handle({
      configure: ({ call }) => this.#answer(this.#configureInTurn(call)),
      flush: () => this.#answer(this.call('flush')),
      reset: () => this.#answer(this.call('reset')),
      'set-paused': ({ isPaused }) => this.#answer(this.call('setPaused', isPaused)),
      halt: () => this.call('setPaused', true).then(() => lifeCycle.send({ kind: 'halted' })),
    });
  }

  /** Has the processor run the plan from its next block on. */
  startStream(planned: Planned): Promise<StreamMessage> {
    assertBufferFits(planned.layout, this.#setup);
    const ring = createBuffer(planned.layout, this.#setup);
    return startStream(this.node.context as AudioContext, this.call, planned, ring, this.#nextStreamId++);
  }

  /** Runs the plan once the earlier calls have had their turn. */
  configure(planning: Promise<Planned>): Promise<void> {
    // A refusal is answered in its turn.
    planning.catch(() => {});
    return this.#lifeCycle.call((call) => {
      this.#plans.set(call, planning);
      return { kind: 'configure', call };
    });
  }

  async #configureInTurn(call: CallId): Promise<void> {
    const planning = this.#plans.get(call)!;
    this.#plans.delete(call);
    await this.startStream(await this.#lifetime.guard(planning));
  }

  #answer(job: Promise<unknown>): void {
    job.then(
      () => this.#lifeCycle.send({ kind: 'job-done' }),
      (error) => this.#lifeCycle.send({ kind: 'job-done', error }),
    );
  }

  async #stop(earlier: Promise<unknown>): Promise<void> {
    const { node } = this;
    this.#plans.clear();
    const stopped = this.call('stop');
    // Chromium never frees a context that was closed before all its processors had had their last block.
    if (node.context.state === 'running') await waitBriefly(stopped);
    // The analyzer is still counting the last frames.
    await earlier;
    node.onprocessorerror = null;
    node.port.close();
  }
}
