// The parts of AudioWorkletGlobalScope that the processor uses. TypeScript's libraries do not have them.
declare const currentFrame: number;
declare const sampleRate: number;

declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}

declare function registerProcessor(name: string, processor: new (options: never) => AudioWorkletProcessor): void;

/** The build fills it in with a hash of all the scripts, so that a page cannot run another version's by mistake. */
declare const PROCESSOR_NAME: string;
