import type { StreamInfo } from '../features/frame.js';
import type { Feature } from '../features/index.js';
import type { Dispatcher } from './dispatcher.js';
import { FOLLOW, type Followable } from './follower.js';
import type { Subscribable } from './types.js';

type Facade<F extends Feature, Info> = Omit<Subscribable<F>, 'info' | 'close'> & { readonly info: Info };

/**
 * What the app gets: a dispatcher's subscriptions, and these other methods. It is a plain object, because frameworks
 * such as Vue keep their state behind a Proxy, through which no method could reach a private field.
 */
export function createFacade<F extends Feature, Info extends StreamInfo<F>, Methods extends object>(
  dispatcher: Dispatcher<F, Info>,
  methods: Methods,
): Facade<F, Info> & Methods {
  const facade: Facade<F, Info> & Followable = {
    get state() {
      return dispatcher.state;
    },
    get info() {
      return dispatcher.info;
    },
    get stats() {
      return dispatcher.stats;
    },
    subscribe: (listener, options) => dispatcher.subscribe(listener, options),
    subscribeWindow: (options, listener) => dispatcher.subscribeWindow(options, listener),
    frames: () => dispatcher.frames(),
    windows: (options) => dispatcher.windows(options),
    on: (event, listener) => dispatcher.events.on(event, listener),
    [FOLLOW]: (follower) => dispatcher.follow(follower),
  };
  return Object.assign(facade, methods);
}
