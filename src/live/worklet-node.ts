import { isA } from '../config/check.js';
import type { ProcessorOptions } from '../transport/control.js';
import { explain } from './explain.js';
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
): Promise<(options: ProcessorOptions) => Promise<AudioWorkletNode>> {
  if (!loads.has(context)) {
    const processor = addModule(context, workletSource, workletUrl);
    loads.set(context, { processor, families: workletUrl ? undefined : new Map() });
    processor.catch(() => loads.delete(context));
  }
  await loads.get(context)!.processor;
  // A native node cannot join a context of standardized-audio-context, which is too large to load for everyone.
  const isNative = isA('AudioContext', context);
  const Node = isNative ? AudioWorkletNode : await importStandardizedNode();

  return async (processorOptions) => {
    try {
      return new Node(context, processorName, { numberOfOutputs: 0, channelCountMode: 'max', processorOptions });
    } catch (cause) {
      loads.delete(context);
      throw await explain('nodeFailure', cause, context, workletUrl);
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
    throw await explain('standardizedFailure', cause);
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
    throw await explain('scriptFailure', cause, context, workletUrl);
  } finally {
    if (!workletUrl) URL.revokeObjectURL(url);
  }
}
