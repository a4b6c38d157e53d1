import { modelInput, presets } from 'melstream';
import { type InferenceSession, Tensor } from 'onnxruntime-web';

/** A clip's log-mel features, turned back into sound: 256 samples for each frame, at 22050 Hz. */
export async function vocode(session: InferenceSession, clip: Float32Array, rate: number, config = presets.hifiGan()) {
  const { data, shape } = modelInput(clip, rate, { config }); // [80 bands, frames]
  const { samples } = await session.run({ logMel: new Tensor('float32', data, [1, ...shape]) });
  return samples!.data as Float32Array;
}
