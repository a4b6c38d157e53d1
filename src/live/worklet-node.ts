import { isA } from '../config/check.js';
import { MelstreamError } from '../errors.js';
import type { ProcessorOptions } from '../transport/control.js';
import { processorName, workletSource } from './generated/worklet.js';

/** What a context's worklet has been given. A script stays there for good, so none is given twice. */
interface Loaded {
  processor: Promise<void>;
  /** By their text. Absent for a hosted worklet, which has every family. */
  families: Map<string, Promise<void>> | undefined;
}

const loads = new WeakMap<AudioContext, Loaded>();

/** Gives the context the processor's script. Resolves to the function that makes a node of it. */
export async function loadProcessor(
  context: AudioContext,
  workletUrl: string | URL | undefined,
): Promise<(options: ProcessorOptions) => AudioWorkletNode> {
  if (!loads.has(context)) {
    const processor = addModule(context, workletSource(), workletUrl);
    loads.set(context, { processor, families: workletUrl ? undefined : new Map() });
    processor.catch(() => loads.delete(context));
  }
  await loads.get(context)!.processor;
  // A native node cannot join a context of standardized-audio-context, which is too large to load for everyone.
  const isNative = isA('AudioContext', context);
  const Node = isNative ? AudioWorkletNode : await importStandardizedNode();

  return (processorOptions) => {
    try {
      return new Node(context, processorName, { numberOfOutputs: 0, channelCountMode: 'max', processorOptions });
    } catch (cause) {
      loads.delete(context);
      throw nodeFailure(cause, context, workletUrl);
    }
  };
}

/** Gives the context those of the families' scripts that it lacks. */
export async function addFamilyScripts(context: AudioContext, scripts: readonly string[]): Promise<void> {
  const { processor, families } = loads.get(context) ?? {};
  if (!families) return;
  // WebKitGTK restarts a context at its first processor, and freezes the page if the worklet is fetching just then.
  await processor;
  for (const script of scripts) {
    if (families.has(script)) continue;
    const adding = addModule(context, script);
    families.set(script, adding);
    adding.catch(() => families.delete(script));
  }
  await Promise.all(scripts.map((script) => families.get(script)));
}

async function importStandardizedNode(): Promise<typeof AudioWorkletNode> {
  try {
    const { AudioWorkletNode } = await import('standardized-audio-context');
    return AudioWorkletNode as never;
  } catch (cause) {
    const message = `standardized-audio-context did not load (${cause}). Let the page import it, or use a native context.`;
    throw new MelstreamError('unsupported', message, { cause });
  }
}

function urlOfScript(script: string): string {
  // On a page that was opened from disk, Chromium's worklet may not fetch a blob.
  if (location.protocol === 'file:') return `data:text/javascript,${encodeURIComponent(script)}`;
  return URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
}

/** Loads the hosted file if there is one, and otherwise the script. */
async function addModule(context: AudioContext, script: string, workletUrl?: string | URL): Promise<void> {
  const url = String(workletUrl ?? urlOfScript(script));
  try {
    await context.audioWorklet.addModule(url);
  } catch (cause) {
    throw scriptFailure(cause, context, workletUrl);
  } finally {
    if (!workletUrl) URL.revokeObjectURL(url);
  }
}

/** Browsers report a refusal by the page's policy as a bare AbortError, just like a missing file. */
function scriptFailure(cause: unknown, context: AudioContext, workletUrl?: string | URL): MelstreamError {
  // standardized-audio-context turns even a hosted script into a blob.
  const remedy =
    workletUrl && isA('AudioContext', context)
      ? `Check that ${workletUrl} serves melstream/worklet.js as JavaScript, and that script-src allows it`
      : `Allow ${location.protocol === 'file:' ? 'data:' : 'blob:'} in the page's script-src, ` +
        'or host melstream/worklet.js and pass workletUrl with a native context';
  return new MelstreamError('worklet-blocked', `The worklet did not load (${cause}). ${remedy}.`, { cause });
}

function nodeFailure(cause: unknown, context: AudioContext, workletUrl?: string | URL): MelstreamError {
  if (isA('AudioContext', context) || (cause as Error).name === 'NotSupportedError') {
    const message = `${workletUrl} is not the worklet of this version of melstream. Copy melstream/worklet.js again.`;
    return new MelstreamError('worklet-mismatch', message, { cause });
  }
  const message = 'The context comes from a second copy of standardized-audio-context. Run npm dedupe.';
  return new MelstreamError('unsupported', message, { cause });
}
