import type { FeatureWindow } from 'melstream';
import { env, InferenceSession, Tensor } from 'onnxruntime-web/wasm';
import { WINDOW } from './settings.js';

const EMBEDDING_SIZE = 96;
const EMBEDDINGS_PER_SCORE = 16;

export type Model = (data: Float32Array, shape: number[]) => Promise<Float32Array>;

/** An ONNX graph with one input and one output. */
export async function loadModel(bytes: Uint8Array): Promise<Model> {
  // These graphs take a few milliseconds, and more threads would only compete with the audio.
  env.wasm.numThreads = 1;
  const session = await InferenceSession.create(bytes);
  return async (data, shape) => {
    const outputs = await session.run({ [session.inputNames[0]!]: new Tensor(data, shape) });
    return outputs[session.outputNames[0]!]!.data as Float32Array;
  };
}

/** Scores windows, one call at a time. A score needs 16 windows in a row; until then it is `undefined`. */
export function createDetector(embed: Model, classify: Model) {
  const history = new Float32Array(EMBEDDINGS_PER_SCORE * EMBEDDING_SIZE);
  let held = 0;
  let nextIndex = 0;
  return async ({ data, shape, index }: Omit<FeatureWindow, 'time'>): Promise<number | undefined> => {
    held = index === nextIndex ? held + 1 : 1;
    nextIndex = index + WINDOW.stride;
    const embedding = await embed(data, [1, ...shape, 1]);
    history.copyWithin(0, EMBEDDING_SIZE).set(embedding, history.length - EMBEDDING_SIZE);
    if (held < EMBEDDINGS_PER_SCORE) return undefined;
    return (await classify(history, [1, EMBEDDINGS_PER_SCORE, EMBEDDING_SIZE]))[0];
  };
}
