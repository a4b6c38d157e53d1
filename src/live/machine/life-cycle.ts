import type { MelstreamError } from '../../errors.js';
import type { CallEvent, Effect, MachineEvent } from './events.js';
import { type CallId, initialState, type State } from './state.js';
import { step } from './step.js';

/** For each kind of effect, the function that does it. None may throw. */
export type EffectHandlers = { [Kind in Effect['kind']]?: (effect: Extract<Effect, { kind: Kind }>) => unknown };

interface Caller {
  resolve(): void;
  reject(error: MelstreamError): void;
}

/** Runs the machine: keeps its state, hands its effects to the parts that do them, and turns calls into promises. */
export class LifeCycle {
  #state: State;
  #nextCall: CallId = 0;
  readonly #callers = new Map<CallId, Caller>();
  readonly #effects: Effect[] = [];
  readonly #handlers: EffectHandlers = {
    resolve: ({ call }) => this.#takeCaller(call).resolve(),
    reject: ({ call, error }) => this.#takeCaller(call).reject(error),
  };

  constructor(isOffline: boolean) {
    this.#state = initialState(isOffline);
  }

  get state(): Readonly<State> {
    return this.#state;
  }

  /** Each part takes on its effects when it is made. If the start ends before that, it has nothing to do. */
  handle(handlers: EffectHandlers): void {
    Object.assign(this.#handlers, handlers);
  }

  /**
   * All effects are done before it returns. One may run a listener that makes a call: that inner `send` goes on with
   * the same list, so the effects keep their order, and `close()` works at once wherever it is called.
   */
  send(event: MachineEvent): void {
    const { state, effects } = step(this.#state, event);
    this.#state = state;
    this.#effects.push(...effects);
    for (let effect = this.#effects.shift(); effect; effect = this.#effects.shift()) {
      this.#handlers[effect.kind]?.(effect as never);
    }
  }

  /** Sends the event that `describe` makes for a new call. Settles as the machine answers it. */
  call(describe: (call: CallId) => CallEvent): Promise<void> {
    return new Promise((resolve, reject) => {
      const call = this.#nextCall++;
      const event = describe(call);
      this.#callers.set(call, { resolve, reject });
      this.send(event);
    });
  }

  #takeCaller(call: CallId): Caller {
    const caller = this.#callers.get(call)!;
    this.#callers.delete(call);
    return caller;
  }
}
