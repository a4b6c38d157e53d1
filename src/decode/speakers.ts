// Which loudspeaker each channel is for. Formats store the channels of one recording in different orders.
import { byType, type Check, integer, oneOf } from '../config/check.js';

/** In the order of WAV and Web Audio. */
const CHANNEL_NAMES = [
  'left',
  'right',
  'center',
  'lfe',
  'back-left',
  'back-right',
  'back-center',
  'surround-left',
  'surround-right',
] as const;

/** A channel by its loudspeaker. The rear pair of 5.1 is 'surround', and 7.1 adds the 'back' pair. */
export type ChannelName = (typeof CHANNEL_NAMES)[number];

/** A channel's number in the file's own order, counted from 0, or its name. */
export type ChannelChoice = number | ChannelName;

export type Speaker = ChannelName | 'other';

/** One for each channel, or `undefined` where the file does not say. */
export type Speakers = readonly Speaker[] | undefined;

export const checkChannelChoice: Check = byType({ number: integer(0, 65_534), string: oneOf(...CHANNEL_NAMES) });

const MONO: Speakers = ['center'];
const STEREO: Speakers = ['left', 'right'];
const SURROUNDS = ['surround-left', 'surround-right'] as const;
const BACKS = ['back-left', 'back-right'] as const;

/** For a format that says nothing: one or two channels need no saying. */
export function plainSpeakers(count: number): Speakers {
  return [MONO, STEREO][count - 1];
}

/** By the number of channels, from 1 (RFC 9639, section 9.1.3). */
const FLAC_LAYOUTS: Speakers[] = [
  MONO,
  STEREO,
  ['left', 'right', 'center'],
  ['left', 'right', ...SURROUNDS],
  ['left', 'right', 'center', ...SURROUNDS],
  ['left', 'right', 'center', 'lfe', ...SURROUNDS],
  ['left', 'right', 'center', 'lfe', 'back-center', ...SURROUNDS],
  ['left', 'right', 'center', 'lfe', ...BACKS, ...SURROUNDS],
];

/** The same for Vorbis and Opus (RFC 7845, section 5.1.1.2). */
const VORBIS_LAYOUTS: Speakers[] = [
  MONO,
  STEREO,
  ['left', 'center', 'right'],
  ['left', 'right', ...SURROUNDS],
  ['left', 'center', 'right', ...SURROUNDS],
  ['left', 'center', 'right', ...SURROUNDS, 'lfe'],
  ['left', 'center', 'right', ...SURROUNDS, 'back-center', 'lfe'],
  ['left', 'center', 'right', ...SURROUNDS, ...BACKS, 'lfe'],
];

export const flacSpeakers = (count: number): Speakers => FLAC_LAYOUTS[count - 1];
export const vorbisSpeakers = (count: number): Speakers => VORBIS_LAYOUTS[count - 1];

const SIDE_BITS = 0x600;

/** From the channel mask of WAVE_FORMAT_EXTENSIBLE, which has a bit for each loudspeaker that is present. */
export function speakersOfMask(mask: number, count: number): Speakers {
  if (mask === 0) return plainSpeakers(count);
  // Writers call the rear pair of 5.1 either back or side.
  const rear = mask & SIDE_BITS ? BACKS : SURROUNDS;
  const byBit: Speaker[] = ['left', 'right', 'center', 'lfe', ...rear, 'other', 'other', 'back-center', ...SURROUNDS];
  const present = byBit.filter((_, bit) => mask & (1 << bit));
  return Array.from({ length: count }, (_, channel) => present[channel] ?? 'other');
}

/** The channels' numbers, sorted into the order of WAV and Web Audio. */
export function standardOrder(speakers: readonly Speaker[]): number[] {
  const ranks = speakers.map((speaker) =>
    speaker === 'other' ? CHANNEL_NAMES.length : CHANNEL_NAMES.indexOf(speaker),
  );
  return [...speakers.keys()].sort((first, second) => ranks[first]! - ranks[second]!);
}
