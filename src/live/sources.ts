import { type ErrorCode, MelstreamError } from '../errors.js';
import type { Lifetime } from './lifetime.js';
import { type AnalyzerOptions, isElement, isNode } from './options.js';

/** An element can be given to a context only once, and sounds only through it from then on. So both are kept. */
const elementNodes = new WeakMap<HTMLMediaElement, MediaElementAudioSourceNode>();
let contextOfElements: AudioContext | undefined;

export function elementContext(element: HTMLMediaElement): AudioContext {
  const node = elementNodes.get(element);
  if (node) return node.context as AudioContext;
  contextOfElements ??= new AudioContext();
  return contextOfElements;
}

const DENIED: [ErrorCode, string] = ['permission-denied', 'was refused. Allow it for this site, and for this frame'];
const MISSING: [ErrorCode, string] = ['no-device', 'was not found. Plug one in, or relax deviceId and constraints'];
const BUSY: [ErrorCode, string] = ['device-busy', 'could not be opened. Close the other program that uses it'];
const MICROPHONE_FAULTS: Record<string, [ErrorCode, string]> = {
  NotAllowedError: DENIED,
  SecurityError: DENIED,
  NotFoundError: MISSING,
  OverconstrainedError: MISSING,
  TypeError: ['invalid-option', 'cannot take these constraints. Correct them'],
};

export async function openMicrophone(options: AnalyzerOptions, lifetime: Lifetime): Promise<MediaStream> {
  const { deviceId, channel, constraints } = options;
  const audio = {
    // They are made for calls, and change the sound in ways that no model was trained on.
    echoCancellation: false,
    noiseSuppression: false,
    autoGainControl: false,
    ...(channel && { channelCount: channel + 1 }),
    ...constraints,
    ...(deviceId && { deviceId: { exact: deviceId } }),
  };
  try {
    const stream = await navigator.mediaDevices.getUserMedia({ audio });
    for (const track of stream.getTracks()) lifetime.defer(() => track.stop());
    return stream;
  } catch (cause) {
    const [code, advice] = MICROPHONE_FAULTS[(cause as Error).name] ?? BUSY;
    throw new MelstreamError(code, `The microphone ${advice} (${cause}).`, { cause });
  }
}

/** Feeds `input` from the source until the end of `lifetime`. */
export function connectSource(
  source: Exclude<AnalyzerOptions['source'], string>,
  input: AudioNode,
  lifetime: Lifetime,
): void {
  const context = input.context as AudioContext;
  try {
    let node: AudioNode;
    if (isNode(source)) node = source as AudioNode;
    else if (isElement(source)) node = elementNode(source, context);
    else node = streamNode(source, context, lifetime);
    node.connect(input);
    lifetime.defer(() => node.disconnect(input));
  } catch (cause) {
    if (cause instanceof MelstreamError) throw cause;
    const remedy = isElement(source)
      ? 'An element can join only one context, once: pass its MediaElementAudioSourceNode, or the same context'
      : "Pass a node that has an output, or a stream at the context's sample rate";
    throw new MelstreamError('source-unavailable', `The source cannot be connected (${cause}). ${remedy}.`, { cause });
  }
}

function elementNode(element: HTMLMediaElement, context: AudioContext): AudioNode {
  let node = elementNodes.get(element);
  if (!node) {
    node = context.createMediaElementSource(element);
    node.connect(context.destination);
    elementNodes.set(element, node);
    // This outlives the analyzer, as the element's need for a running context does.
    element.addEventListener('play', () => context.resume().catch(() => {}));
  }
  return node;
}

function streamNode(stream: MediaStream, context: AudioContext, lifetime: Lifetime): AudioNode {
  const hasEnded = (): boolean => stream.getAudioTracks().every((track) => track.readyState === 'ended');
  if (hasEnded()) {
    throw new MelstreamError('source-unavailable', 'The stream has no live audio track. Request it with audio.');
  }
  for (const track of stream.getAudioTracks()) {
    lifetime.listen(track, 'ended', () => {
      if (!hasEnded()) return;
      const message = 'The audio track ended, as when a microphone is unplugged. Start a new analyzer.';
      lifetime.end(new MelstreamError('source-ended', message));
    });
  }
  return context.createMediaStreamSource(stream);
}
