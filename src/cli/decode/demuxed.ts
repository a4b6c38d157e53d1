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
import { MelstreamError } from '../../errors.js';
import type { AudioFile } from './audio-file.js';
import { type Block, type FilePass, NotBuiltIn, type PacketDecoder, rejectDamaged, warnOfLoss } from './file-pass.js';
import { surveyMp4 } from './mp4-survey.js';
import type { Survey, TrackFacts } from './survey.js';
import { PacketTimeline } from './timeline.js';
import { openTrackDecoder } from './track-decoder.js';
import { surveyWebm } from './webm-survey.js';

// It would print its doubts without the file's name.
Logging.level = LogLevel.Silent;

function openInput(file: AudioFile): Input {
  const source = new CustomSource({
    getSize: () => file.size,
    read: (start, end) => file.read(start, end - start),
    prefetchProfile: 'fileSystem',
  });
  return new Input({ source, formats: [WEBM, MATROSKA, MP4, QTFF] });
}

/** The first audio track, if the demuxer can make one out. */
async function findTrack(input: Input) {
  try {
    const [track, ...others] = await input.getAudioTracks();
    return track && { track, config: await track.getDecoderConfig(), hasRivals: others.length > 0 };
  } catch {
    return undefined;
  }
}

/** A track's packets, each with whether it is the last. They stop where the survey found damage. */
async function* readPackets(track: InputAudioTrack, facts: TrackFacts): AsyncGenerator<[EncodedPacket, boolean]> {
  const sink = new EncodedPacketSink(track);
  const { packets: expected = Number.POSITIVE_INFINITY } = facts;
  let count = 0;
  try {
    let packet = expected > 0 ? await sink.getFirstPacket() : null;
    while (packet) {
      count++;
      const next: EncodedPacket | null = count < expected ? await sink.getNextPacket(packet) : null;
      // A packet that the index lists, but whose bytes are not in the file.
      const isCut = !next && count < expected && (await sink.getNextPacket(packet, { metadataOnly: true })) !== null;
      yield [packet, !next && !isCut];
      if (isCut) rejectDamaged('its index lists more packets than it holds');
      packet = next;
    }
  } catch (error) {
    if (error instanceof MelstreamError || (error as NodeJS.ErrnoException).errno) throw error;
    rejectDamaged(`its packets cannot be told apart after the first ${count}`);
  }
  if (count < (facts.packets ?? 0)) rejectDamaged(`only ${count} of its ${facts.packets} packets can be reached`);
}

async function* decodeTrack(
  pass: FilePass,
  track: InputAudioTrack,
  decoder: PacketDecoder,
  facts: TrackFacts,
): AsyncGenerator<Block> {
  const timeline = new PacketTimeline(decoder, facts);
  let unreadBytes = facts.bytes ?? 0;
  for await (const [packet, isLast] of readPackets(track, facts)) {
    if (timeline.showsGap(packet)) warnOfLoss(pass, 'its timestamps show gaps, which were closed up');
    const samples = packet.data.length > 0 ? await decoder.decode([packet.data]) : new Float32Array(0);
    yield { samples: timeline.trim(samples, packet, isLast), rate: decoder.rate };
    unreadBytes -= packet.data.length;
  }
  if (unreadBytes > 0) warnOfLoss(pass, `${unreadBytes} bytes are in no packet`);
}

async function* decodeContainer(pass: FilePass, name: string, survey: Survey): AsyncGenerator<Block> {
  const input = openInput(pass.file);
  let decoder: PacketDecoder | undefined;
  try {
    if (survey.loss) warnOfLoss(pass, survey.loss);
    const found = await findTrack(input);
    if (!found && survey.damage) rejectDamaged(survey.damage);
    if (!found) throw new NotBuiltIn(`The built-in reader finds no audio track in this ${name} file`);
    const { track, config, hasRivals } = found;
    if (hasRivals) pass.warn('It has several audio tracks. Only the first was read.');

    const facts = survey.tracks.get(track.id) ?? {};
    if (facts.edits?.[1]) throw new NotBuiltIn(`${name} with several edits is not built in`, survey.damage);
    decoder = config ? await openTrackDecoder(config, pass.channel) : undefined;
    const codec = track.codec?.toUpperCase() ?? 'This codec';
    if (!decoder) throw new NotBuiltIn(`${codec} in ${name} is not built in`, survey.damage);
    yield* decodeTrack(pass, track, decoder, facts);
    if (survey.damage) rejectDamaged(survey.damage);
  } finally {
    decoder?.close();
    input.dispose();
  }
}

export const decodeWebm = (pass: FilePass): AsyncGenerator<Block> =>
  decodeContainer(pass, 'WebM', surveyWebm(pass.file));

export const decodeMp4 = (pass: FilePass): AsyncGenerator<Block> => decodeContainer(pass, 'MP4', surveyMp4(pass.file));
