import { charactersOf } from './bytes.js';

export const SIGNATURE_BYTES = 12;

/** How each kind of file starts, after any tags. */
const SIGNATURES = {
  wav: /^(RIFF|RIFX|RF64|BW64).{4}WAVE/s,
  flac: /^fLaC/,
  ogg: /^OggS/,
  // biome-ignore lint/suspicious/noControlCharactersInRegex: the format starts with one
  webm: /^\x1a\x45\xdf\xa3/,
  mp4: /^.{4}(ftyp|moov|mdat|wide)/s,
  /** Layer III only. */
  mp3: /^\xff[\xe2\xe3\xf2\xf3\xfa\xfb]/,
  /** AAC with no container. */
  adts: /^\xff[\xf0\xf1\xf8\xf9]/,
  /** AIFF, CAF, SPHERE, AU, Wave64, AVI, AMR, WavPack, Monkey's Audio, Flash video, Windows Media and MP2. */
  other:
    /^(FORM.{4}AIF|caff|NIST_1A|\.snd|riff\x2e\x91|RIFF.{4}AVI |#!AMR|wvpk|MAC \x96|FLV\W|0&\xb2u|\xff[\xf4\xf5\xfc\xfd])/s,
};

export const UNKNOWN_KIND = 'The file is not WAV, FLAC, MP3, Ogg, WebM or MP4';

export type FileKind = keyof typeof SIGNATURES;

/** The kind of audio file that starts with these bytes, if it is a known one. */
export function kindOf(head: Uint8Array): FileKind | undefined {
  const characters = charactersOf(head, 0, SIGNATURE_BYTES);
  return (Object.keys(SIGNATURES) as FileKind[]).find((kind) => SIGNATURES[kind].test(characters));
}
