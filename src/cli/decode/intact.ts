import { rejectDamaged } from '../../decode/file-pass.js';

/** The WebAssembly decoders carry on past an error, which would leave a hole in the audio. */
export function intact<Decoded extends { errors: { message: string }[] }>(decoded: Decoded): Decoded {
  const [error] = decoded.errors;
  if (error) rejectDamaged(`the decoder says "${error.message}"`);
  return decoded;
}
