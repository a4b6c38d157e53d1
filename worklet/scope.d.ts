// The parts of AudioWorkletGlobalScope that the processor uses. TypeScript's libraries do not have them.
declare const currentFrame: number;
declare const sampleRate: number;

declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}

declare function registerProcessor(name: string, processor: new (options: never) => AudioWorkletProcessor): void;
