import { closedError, MelstreamError } from '../../errors.js';
import type { Lifetime } from '../resources/lifetime.js';
import { type SourceFacts, type SourceHost, TRACK_ENDED, TRACK_MUTED } from './types.js';
import { type Trouble, watch } from './watch.js';

const NO_TRACK = 'The stream has no live audio track. Add one, or call setSource.';
const NODE_TRACK_ENDED =
  "The node's track has ended, and a node takes no other. Call setSource with the stream itself.";
const DISABLED = 'The audio track is disabled, so it is silent. Set its `enabled` to true, or pause the analyzer.';

interface TrackNode {
  node: MediaStreamAudioSourceNode;
  letGo(): void;
  users: number;
}

/** Each node of a track has a buffer of its own. With one node, all analyzers get the same samples at once. */
const trackNodes = new WeakMap<AudioContext, Map<MediaStreamTrack, TrackNode>>();

const isLive = (track: MediaStreamTrack): boolean => track.readyState === 'live';

export function openStream(stream: MediaStream, host: SourceHost): SourceFacts {
  if (!stream.getAudioTracks().some(isLive)) {
    throw new MelstreamError('source-unavailable', 'The stream has no live audio track. Request it with audio.');
  }
  const mixer = new TrackMixer(host, (isCertain) => look(isCertain));
  mixer.follow(stream);
  const look = watch(host, () => mixer.update(stream));
  for (const type of ['addtrack', 'removetrack']) host.lifetime.listen(stream, type, () => look());
  return {};
}

/** The app's own node keeps to a track that its stream had when it was made. */
export function watchTracksOfNode({ mediaStream }: MediaStreamAudioSourceNode, host: SourceHost): void {
  const tracks: MediaStreamTrack[] = mediaStream.getAudioTracks();
  host.lifetime.defer(hold(new MediaStream(tracks)));
  watch(host, () => {
    const live = tracks.filter(isLive);
    if (live.length === 0) return { kind: 'silent', message: NODE_TRACK_ENDED };
    return troubleWithLiveTracks(live, (track) => track.muted);
  });
}

/** Feeds the host the sum of a stream's audio tracks. A stream's own node would keep to one track for ever. */
export class TrackMixer {
  readonly #host: SourceHost;
  readonly #onEvent: (isCertain: boolean) => void;
  readonly #connected = new Map<MediaStreamTrack, Lifetime>();
  /** What each track's last event said. */
  readonly #isMuted = new WeakMap<MediaStreamTrack, boolean>();
  /** The last tracks that were heard, even if the stream has lost them since. */
  #lastHeard: MediaStreamTrack[] = [];

  /** `onEvent` is called when the browser mutes, unmutes or ends a track. */
  constructor(host: SourceHost, onEvent: (isCertain: boolean) => void) {
    this.#host = host;
    this.#onEvent = onEvent;
  }

  /** Connects the stream's live tracks, and no others. */
  follow(stream: MediaStream | undefined): void {
    const tracks: MediaStreamTrack[] = stream?.getAudioTracks().filter(isLive) ?? [];
    if (tracks.length > 0) this.#lastHeard = tracks;
    for (const [track, lifetime] of this.#connected) {
      if (tracks.includes(track)) continue;
      lifetime.end(closedError());
      this.#connected.delete(track);
    }
    for (const track of tracks) if (!this.#connected.has(track)) this.#connect(track);
  }

  /** Follows the stream, and says why nothing of it is heard, if that is so. */
  update(stream: MediaStream): Trouble | undefined {
    try {
      this.follow(stream);
    } catch (cause) {
      return { kind: 'silent', message: `A new track cannot be connected (${cause}). Start a new analyzer for it.` };
    }
    const tracks = [...this.#connected.keys()];
    if (tracks.length === 0) {
      const haveEnded = this.#lastHeard.length > 0 && !this.#lastHeard.some(isLive);
      return haveEnded ? { kind: 'ended', message: TRACK_ENDED } : { kind: 'silent', message: NO_TRACK };
    }
    return troubleWithLiveTracks(tracks, (track) => this.#isMuted.get(track) ?? track.muted);
  }

  #connect(track: MediaStreamTrack): void {
    const { context, input } = this.#host;
    const shared = borrowNode(context, track);
    const lifetime = this.#host.lifetime.createChild();
    this.#connected.set(track, lifetime);
    lifetime.defer(() => returnNode(context, track));
    shared.connect(input);
    lifetime.defer(() => shared.disconnect(input));

    this.#isMuted.delete(track);
    for (const type of ['mute', 'unmute']) {
      lifetime.listen(track, type, () => {
        this.#isMuted.set(track, type === 'mute');
        this.#onEvent(true);
      });
    }
    lifetime.listen(track, 'ended', () => this.#onEvent(true));
  }
}

function troubleWithLiveTracks(
  tracks: MediaStreamTrack[],
  isMuted: (track: MediaStreamTrack) => boolean,
): Trouble | undefined {
  const enabled = tracks.filter((track) => track.enabled);
  if (enabled.length === 0) return { kind: 'silent', message: DISABLED };
  return enabled.every(isMuted) ? { kind: 'interrupted', message: TRACK_MUTED } : undefined;
}

/** Chromium gives a remote WebRTC track its sound only while an element holds it. Returns the function that lets go. */
function hold(stream: MediaStream): () => void {
  const holder = new Audio();
  holder.muted = true;
  holder.srcObject = stream;
  return () => {
    holder.srcObject = null;
  };
}

function borrowNode(context: AudioContext, track: MediaStreamTrack): AudioNode {
  const nodes = trackNodes.get(context) ?? new Map<MediaStreamTrack, TrackNode>();
  trackNodes.set(context, nodes);
  if (!nodes.has(track)) {
    const stream = new MediaStream([track]);
    const node = context.createMediaStreamSource(stream);
    nodes.set(track, { node, letGo: hold(stream), users: 0 });
  }
  const shared = nodes.get(track)!;
  shared.users++;
  return shared.node;
}

function returnNode(context: AudioContext, track: MediaStreamTrack): void {
  const nodes = trackNodes.get(context)!;
  const shared = nodes.get(track)!;
  if (--shared.users > 0) return;
  shared.letGo();
  nodes.delete(track);
}
