// WebM, Matroska, MP4 and QuickTime, through the mediabunny demuxer.
import {
  CustomSource,
  type EncodedPacket,
  EncodedPacketSink,
  Input,
  type InputAudioTrack,
  Logging,
  LogLevel,
  MATROSKA,
  MP4,
  QTFF,
  WEBM,
} from 'mediabunny';
import type { Block } from './block.js';
import type { ByteSource } from './bytes.js';
import { type FilePass, NotBuiltIn, type PacketDecoder, rejectDamaged, warnOfLoss } from './file-pass.js';
import type { Margins } from './margins.js';
import { surveyMp4 } from './mp4-survey.js';
import { decodeRuns, type Run } from './runs.js';
import { fitToLength, type StatedLength, warnOfLength } from './stated-length.js';
import type { Survey, TrackFacts } from './survey.js';
import { PacketTimeline } from './timeline.js';
import { openTrackDecoder } from './track-decoder.js';
import { surveyWebm } from './webm-survey.js';

// It would print its doubts without the file's name.
Logging.level = LogLevel.Silent;

/** The demuxer on one file. It tells a failure to read the file from a failure to make sense of it. */
class Demuxer {
  readonly input: Input;
  #readFailure: unknown;

  constructor(file: ByteSource) {
    const read = async (start: number, end: number): Promise<Uint8Array> => {
      try {
        return await file.read(start, end - start);
      } catch (error) {
        this.#readFailure = error;
        throw error;
      }
    };
    const source = new CustomSource({ getSize: () => file.size, read, prefetchProfile: 'fileSystem' });
    this.input = new Input({ source, formats: [WEBM, MATROSKA, MP4, QTFF] });
  }

  /** The answer to a question, or `undefined` if the file makes no sense. */
  async ask<Answer>(question: () => Promise<Answer>): Promise<Answer | undefined> {
    try {
      return await question();
    } catch {
      if (this.#readFailure) throw this.#readFailure;
      return undefined;
    }
  }
}

async function findTrack(input: Input) {
  const [track, ...others] = await input.getAudioTracks();
  return track && { track, config: await track.getDecoderConfig(), hasRivals: others.length > 0 };
}

/** How long the track plays, by its timestamps and its edit. */
async function measureTrack(track: InputAudioTrack, facts: TrackFacts): Promise<StatedLength> {
  if (facts.gapless) return { seconds: facts.gapless.seconds, endsSound: true };
  const start = await track.getFirstTimestamp();
  // What the file states comes first: a damaged index of packets would make the demuxer's own sum too small.
  const end = facts.seconds ? start + facts.seconds : (facts.endSeconds ?? (await track.computeDuration()));
  const seconds = end - Math.max(0, start);
  const edit = facts.edits?.[0];
  const isShortened = edit !== undefined && seconds > edit.seconds + edit.tickSeconds;
  return { seconds: isShortened ? edit.seconds : seconds, endsSound: edit !== undefined };
}

function marginsOf({ delaySeconds, padding, packets = 0 }: TrackFacts): Margins | undefined {
  if (!delaySeconds) return undefined;
  return { delaySeconds, paddingSeconds: Math.max(0, padding?.get(packets - 1) ?? 0) };
}

/** A track's packets, each with whether it is the last. They stop where the survey found damage. */
async function* readPackets(
  demuxer: Demuxer,
  track: InputAudioTrack,
  facts: TrackFacts,
): AsyncGenerator<[EncodedPacket, boolean]> {
  const sink = new EncodedPacketSink(track);
  const { packets: expected = Number.POSITIVE_INFINITY } = facts;
  let count = 0;
  const find = async (question: () => Promise<EncodedPacket | null>): Promise<EncodedPacket | null> => {
    const answer = count < expected ? await demuxer.ask(question) : null;
    return answer === undefined ? rejectDamaged(`its packets cannot be told apart after the first ${count}`) : answer;
  };

  let next = await find(() => sink.getFirstPacket());
  while (next) {
    const packet: EncodedPacket = next;
    count++;
    next = await find(() => sink.getNextPacket(packet));
    // A packet that the index lists, but whose bytes are not in the file.
    const isCut = !next && (await find(() => sink.getNextPacket(packet, { metadataOnly: true }))) !== null;
    yield [packet, !next && !isCut];
    if (isCut) rejectDamaged('its index lists more packets than it holds');
  }
  const isPcm = /^pcm-|law$/.test(track.codec ?? '');
  const listed = facts.packets ?? (isPcm ? 0 : (facts.timedPackets ?? 0));
  if (count < listed) rejectDamaged(`only ${count} of its ${listed} packets can be reached`);
}

async function* decodeTrack(
  pass: FilePass,
  packets: AsyncIterable<[EncodedPacket, boolean]>,
  decoder: PacketDecoder,
  facts: TrackFacts,
): AsyncGenerator<Block> {
  const timeline = new PacketTimeline(decoder.delay ?? 0, facts);
  let bytes = 0;
  let startSeconds: number | undefined;
  async function* readRuns(): AsyncGenerator<Run> {
    for await (const [packet, isLast] of packets) {
      bytes += packet.data.length;
      startSeconds ??= packet.timestamp;
      const trim = (block: Block): Block => timeline.trim(block, packet, isLast);
      yield { decoder, packets: packet.data.length > 0 ? [packet.data] : [], trim };
    }
  }
  try {
    yield* decodeRuns(readRuns());
  } finally {
    if (startSeconds === undefined) decoder.close();
    if (timeline.hasGap) warnOfLoss(pass, 'its timestamps show gaps, which were closed up');
  }

  const { bytes: statedBytes = bytes, endSeconds } = facts;
  if (bytes < statedBytes) warnOfLoss(pass, `${statedBytes - bytes} bytes are in no packet`);
  if (bytes > statedBytes)
    pass.warn(`Its index lists ${bytes - statedBytes} more bytes than it holds, so it is damaged.`);
  // Writers differ on whether a WebM file's length counts from zero or from its first timestamp.
  const fromStart =
    endSeconds && Math.max(endSeconds - (startSeconds ?? 0), Math.min(endSeconds, timeline.decodedSeconds));
  const statedSeconds = facts.seconds ?? fromStart;
  if (statedSeconds && !timeline.hasGap) warnOfLength(pass, statedSeconds, timeline.decodedSeconds);
}

function unlessNotBuiltIn(error: unknown): undefined {
  if (!(error instanceof NotBuiltIn)) throw error;
}

async function* decodeContainer(pass: FilePass, name: string, survey: Survey): AsyncGenerator<Block> {
  const { damage, loss } = survey;
  const demuxer = new Demuxer(pass.file);
  try {
    if (loss) warnOfLoss(pass, loss);
    const found = await demuxer.ask(() => findTrack(demuxer.input));
    if (!found && damage) rejectDamaged(damage);
    if (!found)
      throw new NotBuiltIn(`The built-in reader finds no audio track in this ${name} file`, { hasNoSound: true });
    const { track, config, hasRivals } = found;
    if (hasRivals) pass.warn('It has several audio tracks. Only the first was read.');

    const facts = { ...survey.tracks.get(track.id) };
    if (track.codec !== 'aac') facts.gapless = undefined;
    // These have the same delay in their own headers.
    if (track.codec === 'opus' || track.codec === 'vorbis') facts.delaySeconds = undefined;
    // That has been told, and the stated length would only tell it again.
    if (loss || damage) facts.endSeconds = undefined;
    const clues = { damage, rate: track.sampleRate, margins: marginsOf(facts) };
    if (facts.edits?.[1]) throw new NotBuiltIn(`${name} with several edits is not built in`, clues);
    const length = await demuxer.ask(() => measureTrack(track, facts));
    if (length) pass.expect({ seconds: length.seconds, isStated: true });

    const decoder = config && (await openTrackDecoder(config, pass.codecs).catch(unlessNotBuiltIn));
    if (decoder) {
      yield* decodeTrack(pass, readPackets(demuxer, track, facts), decoder, facts);
      if (damage) rejectDamaged(damage);
    } else {
      const codec = track.codec?.toUpperCase() ?? 'The codec';
      const blocks = pass.fallBack(new NotBuiltIn(`${codec} in ${name} is not built in`, clues));
      yield* length ? fitToLength(pass, blocks, length) : blocks;
    }
  } finally {
    demuxer.input.dispose();
  }
}

export async function* decodeWebm(pass: FilePass): AsyncGenerator<Block> {
  yield* decodeContainer(pass, 'WebM', await surveyWebm(pass.file));
}

export async function* decodeMp4(pass: FilePass): AsyncGenerator<Block> {
  yield* decodeContainer(pass, 'MP4', await surveyMp4(pass.file));
}
