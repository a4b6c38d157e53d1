import CodecParser, { type CodecFrame, type MimeType, type OggPage } from 'codec-parser';
import { rejectDamaged } from './audio-file.js';

/** Cuts a stream into its frames, or its Ogg pages: a batch, never empty, for each chunk. */
export function* parseUnits<Unit extends CodecFrame | OggPage>(
  type: MimeType,
  chunks: Iterable<Uint8Array>,
  /** Bytes to parse at the end, in place of a flush. */
  terminator?: Uint8Array,
): Generator<Unit[]> {
  const parser = new CodecParser<Unit>(type, { enableFrameCRC32: false });
  function* batch(units: Iterator<Unit>): Generator<Unit[]> {
    let all: Unit[];
    try {
      all = Array.from({ [Symbol.iterator]: () => units });
    } catch {
      rejectDamaged('its frames cannot be told apart');
    }
    if (all.length > 0) yield all;
  }
  for (const chunk of chunks) yield* batch(parser.parseChunk(chunk));
  yield* batch(terminator ? parser.parseChunk(terminator) : parser.flush());
}

/** The decoders carry on past an error, which would leave a hole in the audio. */
export function intact<Decoded extends { errors: { message: string }[] }>(decoded: Decoded): Decoded {
  const [error] = decoded.errors;
  if (error) rejectDamaged(`the decoder says "${error.message}"`);
  return decoded;
}
