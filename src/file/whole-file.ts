// The last resort, where the browser has no decoder that works piece by piece: `decodeAudioData`, which holds all the sound.
import { refuseInput } from '../config/check.js';
import { type Block, lengthOf } from '../decode/block.js';
import { type ByteSource, charactersOf, joinBytes } from '../decode/bytes.js';
import { type ExpectedLength, type FilePass, type NotBuiltIn, rejectDamaged } from '../decode/file-pass.js';
import { kindOf, SIGNATURE_BYTES } from '../decode/signature.js';
import { statedSize } from '../decode/stated-size.js';
import { skipTags } from '../decode/tags.js';
import { MelstreamError } from '../errors.js';
import { hasWebAudio, withWebAudio } from './web-audio.js';

/** Ten minutes of stereo take 230 MB, and twice that while they are decoded. */
const MAX_SECONDS = 600;
const MAX_BYTES = 128e6;
const DEFAULT_RATE = 48_000;

async function refuseUnlessAudio(file: ByteSource, reason: NotBuiltIn): Promise<void> {
  if (reason.clues.hasNoSound) refuseInput('The file has no audio track.');
  const head = await file.read(await skipTags(file, 0), SIGNATURE_BYTES);
  if (kindOf(head) || reason.clues.rate) return;
  const isMarkup = /^(\xef\xbb\xbf)?\s*</.test(charactersOf(head));
  if (isMarkup) refuseInput('The file is not audio, but a web page or other markup. Check its address.');
  refuseInput('The file is not audio of a known format. Use WAV, FLAC, MP3, AAC, Ogg, WebM or MP4.');
}

export async function* decodeWholeFile(
  pass: FilePass,
  reason: NotBuiltIn,
  expected: ExpectedLength | undefined,
): AsyncGenerator<Block> {
  const { file } = pass;
  const { damage, rate } = reason.clues;
  await refuseUnlessAudio(file, reason);
  const refuse = (why: string, cause?: unknown): never => {
    const remedy = globalThis.isSecureContext === false ? 'Serve the page over HTTPS, or convert' : 'Convert';
    const message = `${reason.message}, and ${why}. ${remedy} the file to WAV or FLAC.`;
    throw new MelstreamError('unsupported', message, { cause });
  };
  if (!hasWebAudio()) refuse('only a page can decode it whole');
  if (file.size > MAX_BYTES || (expected?.seconds ?? 0) > MAX_SECONDS) {
    refuse(`it is too long to decode whole: the limits are ${MAX_SECONDS / 60} minutes and ${MAX_BYTES / 1e6} MB`);
  }

  const size = (await statedSize(file)) ?? 0;
  const evidence = size > file.size ? `it has ${file.size} of the ${size} bytes that it states` : damage;
  const block = await withWebAudio(rate ?? DEFAULT_RATE)(joinBytes([await file.read(0, file.size)])).catch((cause) =>
    evidence ? rejectDamaged(evidence) : refuse('the browser cannot decode it whole either', cause),
  );
  if (!rate) pass.warn(`Its sample rate is not known here, so the browser has resampled it to ${DEFAULT_RATE} Hz.`);
  if (block.channels.length > 2) pass.warn("Its channels are in the browser's order, which may not be the file's.");
  const seconds = lengthOf(block) / block.rate;
  pass.expect({ seconds, isStated: true });
  yield block;
  if (evidence) rejectDamaged(evidence);
  // Browsers differ in what they trim, and pass over damage.
  if (expected?.isStated && Math.round(expected.seconds * block.rate) !== lengthOf(block)) {
    const lengths = `${seconds.toFixed(4)} s, where it states ${expected.seconds.toFixed(4)} s`;
    pass.warn(`The browser decoded it whole, to ${lengths}. Times may be off by the difference.`);
  }
}
