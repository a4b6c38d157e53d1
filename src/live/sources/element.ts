import { closedError, MelstreamError } from '../../errors.js';
import { unwrap } from '../resources/context.js';
import type { Lifetime } from '../resources/lifetime.js';
import { OwnContext } from '../resources/own-context.js';
import { isAwake, keepAwake, wakeIfHeld } from '../resources/waking.js';
import { connectAcross, troubleWithContext } from './bridge.js';
import { MediaClock } from './media-clock.js';
import { playsStreamedMedia } from './safari.js';
import { contextOfElement, nodeOfElement, takeOver } from './take-over.js';
import { TrackMixer } from './tracks.js';
import { isStream, type SourceFacts, type SourceHost } from './types.js';
import { type Trouble, watch } from './watch.js';

const CROSS_ORIGIN =
  'The element plays media of another origin, and the browser lets no script hear it. ' +
  'Serve it with CORS headers, and set crossorigin="anonymous" on the element before its src.';
const MUTED = 'The element is muted or its volume is 0, and its features follow its volume. Turn it up.';
const PROTECTED = 'The element plays encrypted media, and the browser lets no script hear it. Use unprotected media.';
const NO_AUDIO = "The element's srcObject has no live audio track. Give it one, or call setSource.";
const STREAMED =
  "The element's stream has given only zeros. Safari lets no script hear a radio stream or HLS. Play a whole file.";

/** A stream may begin with real silence for this long. */
const STREAM_SILENCE_SECONDS = 2;

const silent = (message: string): Trouble => ({ kind: 'silent', message });

/** `appNode` is the element's node, if the app has made it. */
export function openElement(
  element: HTMLMediaElement,
  host: SourceHost,
  appNode?: MediaElementAudioSourceNode,
): SourceFacts | Promise<SourceFacts> {
  const listen = (): SourceFacts => {
    if (host.lifetime.reason) throw host.lifetime.reason;
    new ElementListener(element, host, appNode);
    return { mediaClock: new MediaClock(element, host) };
  };
  if (appNode || isStream(element.srcObject)) return listen();
  const context = chooseContext(element, host);
  OwnContext.of(context)?.borrow(host.lifetime);
  // If the context can start now, the element is taken over at once, and a refusal can still reject the call.
  return isAwake(context) ? listen() : wakeIfHeld(context).then(listen);
}

/** The context that the element is to sound through. It outlives the analyzer, unless the app chose it. */
function chooseContext(element: HTMLMediaElement, { context, isContextGiven }: SourceHost): AudioContext {
  return isContextGiven ? context : contextOfElement(element, context);
}

/** Hears whatever an element plays: the tracks of its `srcObject`, or else its own sound. */
class ElementListener {
  readonly #element: HTMLMediaElement;
  readonly #host: SourceHost;
  readonly #appNode: MediaElementAudioSourceNode | undefined;
  readonly #mixer: TrackMixer;
  /** Present while the element's own node feeds the host. */
  #link: { lifetime: Lifetime; meter: AnalyserNode } | undefined;
  #context: AudioContext | undefined;
  /** What is known of the media that is loaded. */
  #media: { isForeign: boolean; wasHeard?: boolean; wasProbed?: boolean; firstPlayedAt?: number };

  constructor(element: HTMLMediaElement, host: SourceHost, appNode: MediaElementAudioSourceNode | undefined) {
    const { lifetime } = host;
    this.#element = element;
    this.#host = host;
    this.#appNode = appNode;
    this.#mixer = new TrackMixer(host, (isCertain) => look(isCertain));
    this.#media = { isForeign: namesForeignMedia(element) };
    if (!isStream(element.srcObject)) this.#connect();

    const look = watch(host, () => this.#update());
    lifetime.listen(element, 'loadstart', () => {
      this.#media = { isForeign: namesForeignMedia(element) };
      look();
    });
    lifetime.listen(element, 'loadedmetadata', () => {
      // Of several <source> children, only now is it certain which one plays.
      this.#media.isForeign = namesForeignMedia(element);
      look();
    });
    lifetime.listen(host.context, 'statechange', () => look());
  }

  /** Connects what the element plays now, and says why that is not heard, if it is so. */
  #update(): Trouble | undefined {
    const element = this.#element;
    if (isStream(element.srcObject)) {
      this.#link?.lifetime.end(closedError());
      this.#link = undefined;
      const trouble = this.#mixer.update(element.srcObject);
      // An element may be given other media, so it never ends.
      return trouble?.kind === 'ended' ? silent(NO_AUDIO) : trouble;
    }
    this.#mixer.follow(undefined);
    try {
      this.#connect();
    } catch (error) {
      return silent((error as Error).message);
    }
    return this.#findTrouble();
  }

  #findTrouble(): Trouble | undefined {
    const element = this.#element;
    const context = this.#context!;
    if (element.error) {
      const reason = element.error.message || `code ${element.error.code}`;
      return silent(
        `The element cannot play its media (${reason}). Check its src, and the CORS headers if it has crossorigin.`,
      );
    }
    if (this.#media.isForeign) return silent(CROSS_ORIGIN);
    if (element.paused || element.ended) return undefined;
    // The analyzer's own context shows in `state`.
    if (context.state !== 'running') return context === this.#host.context ? undefined : troubleWithContext(context);
    if (element.muted || element.volume === 0) return silent(MUTED);

    this.#media.wasHeard ||= this.#hasSound();
    if (this.#media.wasHeard || element.readyState < element.HAVE_FUTURE_DATA) return undefined;
    if (element.mediaKeys) return silent(PROTECTED);
    if (element.currentTime > 0.5) this.#probeForRedirect();
    this.#media.firstPlayedAt ??= context.currentTime;
    const isLongSilent = context.currentTime - this.#media.firstPlayedAt > STREAM_SILENCE_SECONDS;
    return isLongSilent && playsStreamedMedia(element) ? silent(STREAMED) : undefined;
  }

  #connect(): void {
    if (this.#link) return;
    const element = this.#element;
    const host = this.#host;
    const context = this.#appNode ? unwrap(this.#appNode.context) : chooseContext(element, host);
    if (context !== this.#context && context !== host.context) {
      OwnContext.of(context)?.borrow(host.lifetime);
      keepAwake(context, host.lifetime);
    }
    this.#context = context;

    let node = this.#appNode ?? nodeOfElement(element);
    // Taken over by a context that stands still, an element would freeze. With foreign media it would fall silent.
    if (!node && (!isAwake(context) || this.#media.isForeign)) return;
    node ??= takeOver(element, context);
    if (unwrap(node.context) !== context) {
      const message =
        'An element can join only one context, and an earlier analyzer gave it to another. Remove context.';
      throw new MelstreamError('source-unavailable', message);
    }

    const lifetime = host.lifetime.createChild();
    const meter = context.createAnalyser();
    this.#link = { lifetime, meter };
    connectAcross(node, host, lifetime);
    node.connect(meter);
    lifetime.defer(() => node.disconnect(meter));
  }

  #hasSound(): boolean {
    const { meter } = this.#link!;
    const samples = new Float32Array(meter.fftSize);
    meter.getFloatTimeDomainData(samples);
    return samples.some((sample) => sample !== 0);
  }

  /** A URL of this origin may lead to another. Only a request can tell, so one is made if the media plays in silence. */
  async #probeForRedirect(): Promise<void> {
    const media = this.#media;
    const { currentSrc, crossOrigin } = this.#element;
    if (media.wasProbed || crossOrigin !== null) return;
    media.wasProbed = true;
    // Chromium takes every file on disk for an origin of its own.
    if (currentSrc.startsWith('file:')) media.isForeign = true;
    if (!currentSrc.startsWith('http')) return;
    const response = await fetch(currentSrc, { method: 'HEAD', mode: 'no-cors' }).catch(() => undefined);
    media.isForeign = response?.type === 'opaque' && !media.wasHeard;
  }
}

/** Whether the media's URL is of another origin, and is fetched without CORS. An extension may hear that all the same. */
function namesForeignMedia(element: HTMLMediaElement): boolean {
  const url = element.src || element.currentSrc;
  if (element.crossOrigin !== null || !url.startsWith('http')) return false;
  const withoutPassword = url.replace(/\/\/[^/]*@/, '//');
  return !location.protocol.endsWith('-extension:') && !withoutPassword.startsWith(`${window.origin}/`);
}
