/**
 * The contexts that melstream opens itself.
 *
 * An element can be given to a context only once, and sounds only through it from then on. So a context with elements
 * outlives its analyzers. But Chromium frees no element while its context runs, and lets a page have only 1000. So such a
 * context is suspended while nothing needs it, and closed once its elements have been collected.
 */
import type { Lifetime } from './lifetime.js';

/** One element that plays on keeps all the others of its context in memory. This bounds their number. */
const ELEMENTS_PER_CONTEXT = 32;
/** After an element stops, the end of its sound is still on its way to the speakers. */
const RING_OUT_MS = 500;

const byContext = new WeakMap<AudioContext, OwnContext>();
/** The analyzers of one stream share a context, and so a clock. */
const byStream = new WeakMap<MediaStream, OwnContext>();
const byElement = new WeakMap<HTMLMediaElement, OwnContext>();
/** The contexts that take new elements, by the ID of their output device. */
const bySinkId = new Map<string, OwnContext>();

const collectedElements = new FinalizationRegistry<OwnContext>((own) => own.rest());

export class OwnContext {
  readonly context: AudioContext;
  /** Present while a suspension of ours is under way. Until it ends, `state` still says 'running'. */
  suspending: Promise<void> | undefined;
  readonly #sinkId: string;
  #elements: WeakRef<HTMLMediaElement>[] = [];
  #users = 0;
  #isClosed = false;

  constructor(sinkId = '') {
    this.#sinkId = sinkId;
    this.context = new AudioContext(sinkId ? ({ sinkId } as AudioContextOptions) : {});
    byContext.set(this.context, this);
  }

  /** Nothing, if the context is the app's. */
  static of(context: AudioContext): OwnContext | undefined {
    return byContext.get(context);
  }

  static forStream(stream: MediaStream): OwnContext {
    const known = byStream.get(stream);
    const own = known?.isOpen ? known : new OwnContext();
    byStream.set(stream, own);
    return own;
  }

  /** The one that the element sounds through, or will. `offered` serves if none is open, and saves a new one. */
  static forElement(element: HTMLMediaElement, offered?: OwnContext): OwnContext {
    const known = byElement.get(element);
    if (known?.isOpen) return known;
    const sinkId = element.sinkId ?? '';
    const candidates = [bySinkId.get(sinkId), offered];
    const own = candidates.find((candidate) => candidate?.takesElementFor(sinkId)) ?? new OwnContext(sinkId);
    bySinkId.set(sinkId, own);
    byElement.set(element, own);
    return own;
  }

  /** Keeps the context open and running until the end of `lifetime`. */
  borrow(lifetime: Lifetime): AudioContext {
    this.#users++;
    lifetime.defer(async (earlier) => {
      await earlier;
      this.#users--;
      await this.rest();
    });
    return this.context;
  }

  /** The element has been taken over. Its listeners stay for good, as its need for a running context does. */
  keepAudible(element: HTMLMediaElement): void {
    byElement.set(element, this);
    this.#elements.push(new WeakRef(element));
    collectedElements.register(element, this);
    for (const type of ['play', 'volumechange']) element.addEventListener(type, this.#wakeIfNeeded);
    for (const type of ['pause', 'emptied', 'error']) element.addEventListener(type, this.#restSoon);
  }

  /** Closes or suspends the context, as far as nothing needs it. */
  async rest(): Promise<void> {
    if (!this.isOpen || this.#isNeeded) return;
    if (this.#liveElements.length === 0) {
      this.#isClosed = true;
      await this.context.close().catch(() => {});
      return;
    }
    if (this.context.state !== 'running') return;
    this.suspending ??= this.#suspend();
    await this.suspending;
  }

  get isOpen(): boolean {
    return !this.#isClosed && this.context.state !== 'closed';
  }

  get #isNeeded(): boolean {
    return this.#users > 0 || this.#liveElements.some((element) => !element.paused && !element.error);
  }

  get #liveElements(): HTMLMediaElement[] {
    this.#elements = this.#elements.filter((element) => element.deref());
    return this.#elements.map((element) => element.deref()!);
  }

  takesElementFor(sinkId: string): boolean {
    // An element that plays on after its analyzer may do so for hours.
    const playsOn = this.#users === 0 && this.#isNeeded;
    return this.isOpen && sinkId === this.#sinkId && !playsOn && this.#liveElements.length < ELEMENTS_PER_CONTEXT;
  }

  async #suspend(): Promise<void> {
    await this.context.suspend().catch(() => {});
    this.suspending = undefined;
    this.#wakeIfNeeded();
  }

  readonly #wakeIfNeeded = (): void => {
    if (this.isOpen && this.#isNeeded) this.context.resume().catch(() => {});
  };

  readonly #restSoon = (): void => {
    setTimeout(() => this.rest(), RING_OUT_MS);
  };
}
