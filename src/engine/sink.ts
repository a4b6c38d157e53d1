/** Called for each frame, while `Pipeline.outputs` hold it. It must not throw, or call the pipeline. */
export type FrameSink = (index: number) => void;

export const noSink: FrameSink = () => {};
