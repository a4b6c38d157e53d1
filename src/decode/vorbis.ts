import { startsWith, viewOf } from './bytes.js';
import { rejectDamaged, type VorbisHeaders } from './file-pass.js';

const IDENTIFICATION_BYTES = 30;
const OFFSET = { channels: 11, rate: 12 };

export function readVorbisFormat([identification, , setup]: VorbisHeaders): { rate: number; channelCount: number } {
  const isValid = identification.length >= IDENTIFICATION_BYTES && startsWith(setup, '\x05vorbis');
  if (!isValid) rejectDamaged('its Vorbis headers are malformed');
  return { rate: viewOf(identification).getUint32(OFFSET.rate, true), channelCount: identification[OFFSET.channels]! };
}
