/** A browser in which nothing happens by itself: the test delivers each message, answers each prompt and turns each clock. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { vi } from 'vitest';
import { FakeContext } from './fake-audio.js';

const { structuredClone } = globalThis;

/** Counts its listeners, so that a forgotten one shows. */
function countListeners(target: EventTarget, counter: { listeners: number }): void {
  const { addEventListener, removeEventListener } = target;
  target.addEventListener = (...args) => {
    counter.listeners++;
    addEventListener.apply(target, args);
  };
  target.removeEventListener = (...args) => {
    counter.listeners--;
    removeEventListener.apply(target, args);
  };
}

class ManualPort {
  other: ManualPort;
  onmessage;
  isClosed = false;
  /** Only the audio thread is sent ports here. */
  isTransferred = false;
  readonly inbox = [];
  readonly #listeners = new Set();

  addEventListener(_type, listener): void {
    this.#listeners.add(listener);
  }

  removeEventListener(_type, listener): void {
    this.#listeners.delete(listener);
  }

  start(): void {}

  close(): void {
    this.isClosed = true;
  }

  postMessage(message, transfer = []): void {
    for (const port of transfer) port.isTransferred = true;
    // The audio thread refills its message of frames.
    if (!this.isClosed) this.other.inbox.push(message?.kind === 'frames' ? structuredClone(message) : message);
  }

  get hasMail(): boolean {
    return this.inbox.length > 0 && !this.isClosed && (this.#listeners.size > 0 || Boolean(this.onmessage));
  }

  deliver(): void {
    const event = { data: this.inbox.shift() };
    for (const listener of [...this.#listeners]) listener(event);
    this.onmessage?.(event);
  }
}

class FakeTrack extends EventTarget {
  readyState = 'live';
  muted = false;

  constructor(readonly deviceId: string) {
    super();
  }

  getSettings() {
    return { deviceId: this.deviceId };
  }

  stop(): void {
    this.readyState = 'ended';
  }
}

export class SimulatedBrowser {
  readonly context: FakeContext;
  readonly channels = [];
  readonly tracks: FakeTrack[] = [];
  /** The permission prompts that are open. */
  readonly prompts = [];
  promptsShown = 0;
  listeners = 0;

  constructor(offlineLength: number | undefined) {
    const { channels } = this;
    vi.stubGlobal('MessagePort', ManualPort);
    vi.stubGlobal(
      'MessageChannel',
      class {
        port1 = new ManualPort();
        port2 = new ManualPort();

        constructor() {
          this.port1.other = this.port2;
          this.port2.other = this.port1;
          channels.push(this);
        }
      },
    );
    vi.stubGlobal('structuredClone', (value) => (value instanceof ManualPort ? value : structuredClone(value)));
    const getUserMedia = () => {
      this.promptsShown++;
      return new Promise((resolve, reject) => this.prompts.push({ resolve, reject }));
    };
    vi.stubGlobal('navigator', { mediaDevices: { getUserMedia } });

    const context = new FakeContext();
    this.context = Object.assign(context, {
      length: offlineLength,
      resume: async () => this.setContextState('running'),
      createMediaStreamSource: () => context.createSource(() => [0.5]),
    });
    countListeners(context, this);
    countListeners(window, this);
  }

  get liveTracks(): FakeTrack[] {
    return this.tracks.filter(({ readyState }) => readyState === 'live');
  }

  setContextState(state: string): void {
    if (this.context.state === 'closed' || this.context.state === state) return;
    this.context.state = state;
    this.context.dispatchEvent(new Event('statechange'));
  }

  /** What the audio thread has posted still arrives, and it hears nothing more. */
  closeContext(): void {
    if (this.context.state === 'closed') return;
    for (const { port } of this.context.nodes) port?.other.close();
    for (const port of this.#ports()) if (port.isTransferred) port.close();
    this.context.close();
    this.context.dispatchEvent(new Event('complete'));
  }

  render(blocks: number): void {
    for (let block = 0; block < blocks && this.context.state === 'running'; block++) {
      this.context.render(1);
      if (this.context.frame >= this.context.length) this.closeContext();
    }
  }

  answerPrompt(choice: number, isGranted: boolean): void {
    const [prompt] = this.prompts.splice(choice % this.prompts.length, 1);
    if (!prompt) return;
    if (!isGranted) {
      prompt.reject(new DOMException('No', 'NotAllowedError'));
      return;
    }
    const track = new FakeTrack(`device ${this.tracks.length}`);
    countListeners(track, this);
    this.tracks.push(track);
    prompt.resolve({ getAudioTracks: () => [track] });
  }

  /** Delivers the next message of one of the ports. Returns whether there was any. */
  deliver(choice: number): boolean {
    const ports = this.#ports().filter(({ hasMail }) => hasMail);
    ports[choice % ports.length]?.deliver();
    return ports.length > 0;
  }

  /** Delivers messages until there are none. No time passes. */
  async settle(): Promise<void> {
    await nextTurn();
    while (this.deliver(0)) await nextTurn();
  }

  /** Lets time pass until every timer has run out. */
  async outwait(): Promise<void> {
    await this.settle();
    while (vi.getTimerCount() > 0) {
      vi.advanceTimersByTime(100);
      await this.settle();
    }
  }

  #ports(): ManualPort[] {
    return this.channels.flatMap(({ port1, port2 }) => [port1, port2]);
  }
}
