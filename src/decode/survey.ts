/**
 * What a walk over a WebM or MP4 file finds. The demuxer is made for playback: it passes over damage, ends quietly at a
 * cut, and leaves the padding on. The walk supplies what it does not tell.
 */
export interface Survey {
  /** Evidence that the file breaks off. */
  damage?: string;
  /** Evidence that more should follow, in a file that ends cleanly. */
  loss?: string;
  /** By track number. */
  tracks: Map<number, TrackFacts>;
}

export interface TrackFacts {
  /** How many come before any damage. */
  packets?: number;
  /** The encoder's delay, as a Matroska file states it. */
  delaySeconds?: number;
  /** The seconds of padding at the end of a packet, by its index. */
  padding?: Map<number, number>;
  /** The stretches of the track that are meant to be played. A length is exact to within `tickSeconds`. */
  edits?: { seconds: number; tickSeconds: number }[];
  /** The size of all its packets together. */
  bytes?: number;
  /** How long its packets are said to last. */
  seconds?: number;
  /** The timestamp at which it is said to end. */
  endSeconds?: number;
  /** How many packets the table of times in an MP4 file lists. For PCM it counts samples. */
  timedPackets?: number;
  /** What Apple's tag says of AAC, in place of an edit: the encoder's delay in samples, and the length after it. */
  gapless?: { delay: number; seconds: number };
}
