import { type Block, cutBlock, lengthOf } from './block.js';
import { charactersOf, joinBytes, startsWith } from './bytes.js';
import {
  BreakOff,
  type Codecs,
  type FilePass,
  NotBuiltIn,
  type PacketDecoder,
  rejectDamaged,
  type VorbisHeaders,
  warnOfLoss,
} from './file-pass.js';
import { openFlac } from './flac-frame.js';
import { findLastPage, type LastPage, type OggPage, readPages } from './ogg-pages.js';
import { openOpus } from './opus.js';
import { decodeRuns, type Run } from './runs.js';

/** Where a page's position runs ahead of its samples by more than this, sound is missing before it. */
const MAX_GAP_SECONDS = 0.25;

interface Codec {
  /** How its first packet starts. */
  magic: string;
  /** Whether a first page whose position is less than its samples asks for the surplus to be dropped. */
  trimsStart?: boolean;
  /** Whether a packet is one more header, after the `count` that have come. */
  isHeader(packet: Uint8Array, count: number): boolean;
  open(headers: Uint8Array[], codecs: Codecs): Promise<PacketDecoder>;
}

const CODECS: Codec[] = [
  {
    magic: 'OpusHead',
    isHeader: (_, count) => count < 2,
    open: ([head], codecs) => openOpus(head!, codecs),
  },
  {
    magic: '\x01vorbis',
    trimsStart: true,
    isHeader: (_, count) => count < 3,
    open: (headers, codecs) => codecs.openVorbis(headers as VorbisHeaders),
  },
  {
    magic: '\x7fFLAC',
    isHeader: (packet) => packet[0] !== 0xff,
    async open(headers) {
      const metadata = joinBytes(headers);
      const start = charactersOf(headers[0]!).indexOf('fLaC');
      return openFlac(metadata.subarray(start));
    },
  },
];

const codecOf = ({ pieces: [first] }: OggPage): Codec | undefined =>
  CODECS.find(({ magic }) => first && startsWith(first, magic));

const warnOfOpenEnd = (pass: FilePass): void => warnOfLoss(pass, 'its last Ogg page is not marked as the end');

/** What the streams of a file share. */
interface Progress {
  /** Of sound so far. */
  seconds: number;
  lastPage: LastPage | undefined;
}

/** One audio stream, from its first page to its last. */
class OggStream {
  readonly id: number;
  hasEnded = false;
  readonly #pass: FilePass;
  readonly #progress: Progress;
  readonly #codec: Codec;
  readonly #headers: Uint8Array[] = [];
  #decoder: PacketDecoder | undefined;
  #nextNumber: number;
  /** The pieces so far of a packet that goes on in the next page. */
  #unfinished: Uint8Array[] = [];
  /** That of the last page with audio. */
  #position: number | undefined;
  /** Samples still to be dropped from the start. */
  #delay = 0;

  constructor(pass: FilePass, codec: Codec, first: OggPage, progress: Progress) {
    this.#progress = progress;
    this.id = first.stream;
    this.#pass = pass;
    this.#codec = codec;
    this.#nextNumber = first.number;
  }

  /** The packets of sound that the page completes, if any. */
  async read(page: OggPage): Promise<Run | undefined> {
    this.#checkOrder(page);
    this.hasEnded = page.isLast;
    const packets = this.#completePackets(page);
    while (!this.#decoder && packets[0] && this.#codec.isHeader(packets[0], this.#headers.length)) {
      this.#headers.push(packets.shift()!);
    }
    if (packets.length === 0) return undefined;
    if (!this.#decoder) {
      this.#decoder = await this.#codec.open(this.#headers, this.#pass.codecs);
      this.#delay = this.#decoder.delay ?? 0;
    }
    const trim = (block: Block): Block => {
      const kept = this.#trim(block, page);
      if (lengthOf(kept) > 0) this.#forecast(kept, page);
      return kept;
    };
    return { decoder: this.#decoder, packets, trim };
  }

  /** Reports what shows that the stream was not over when its pages ran out. */
  checkEnd(): void {
    if (!this.hasEnded) warnOfOpenEnd(this.#pass);
  }

  #checkOrder({ number }: OggPage): void {
    if (number !== this.#nextNumber) {
      // A capture of a broadcast has the headers, and then the pages from the moment of tuning in.
      const isCapture = !this.#decoder && !this.#codec.isHeader(Uint8Array.of(0xff), this.#headers.length);
      if (!isCapture) rejectDamaged(`Ogg page ${this.#nextNumber} is missing`);
      warnOfLoss(this.#pass, `its audio starts at Ogg page ${number}`);
    }
    this.#nextNumber = number + 1;
  }

  #completePackets({ pieces, continuesPacket, endsPacket }: OggPage): Uint8Array[] {
    const packets: Uint8Array[] = [];
    const startIsLost = continuesPacket && this.#unfinished.length === 0;
    for (let at = startIsLost ? 1 : 0; at < pieces.length; at++) {
      this.#unfinished.push(pieces[at]!);
      if (at === pieces.length - 1 && !endsPacket) break;
      const packet = this.#unfinished.length === 1 ? pieces[at]! : joinBytes(this.#unfinished);
      this.#unfinished = [];
      // Some writers close a stream with an empty packet.
      if (packet.length > 0) packets.push(packet);
    }
    return packets;
  }

  /** Drops the encoder's delay and padding. The pages' positions tell them, and need not start at zero. */
  #trim(block: Block, { position, isLast }: OggPage): Block {
    const length = lengthOf(block);
    const stated = position - (this.#position ?? 0);
    const isFirst = this.#position === undefined;
    if (!isFirst && length > 0 && stated - length > MAX_GAP_SECONDS * block.rate) {
      warnOfLoss(this.#pass, 'the positions of its Ogg pages show gaps, which were closed up');
    }
    const surplus = Math.max(0, length - stated);
    const startsEarly = isFirst && !isLast && position > 0 && this.#codec.trimsStart;
    if (startsEarly) this.#delay = surplus;
    this.#position = position;

    const start = Math.min(this.#delay, length);
    this.#delay -= start;
    const isPadded = isLast && surplus <= length;
    return cutBlock(block, start, length - (isPadded ? surplus : 0));
  }

  #forecast(block: Block, { position, end }: OggPage): void {
    this.#progress.seconds += lengthOf(block) / block.rate;
    const { seconds, lastPage } = this.#progress;
    const samplesLeft = lastPage?.stream === this.id ? lastPage.position - position : -1;
    if (samplesLeft >= 0) this.#pass.expect({ seconds: seconds + samplesLeft / block.rate, isStated: true });
    else this.#pass.expect({ seconds: (seconds * this.#pass.file.size) / end, isStated: false });
  }
}

/** Streams that follow one another are joined; of streams side by side, the first is read. */
async function* readRuns(pass: FilePass, start: number): AsyncGenerator<Run> {
  const progress: Progress = { seconds: 0, lastPage: await findLastPage(pass.file) };
  let stream: OggStream | undefined;
  /** The streams that started together, as sound and picture do. */
  const group = new Set<number>();
  let groupIsOpen = true;
  let groupHasAudio = false;
  for await (const page of readPages(pass, start)) {
    if (page.isFirst) {
      if (!groupIsOpen) {
        group.clear();
        groupHasAudio = false;
      }
      group.add(page.stream);
      const codec = codecOf(page);
      if (codec && groupHasAudio) pass.warn('It has several audio tracks. Only the first was read.');
      if (codec && !groupHasAudio) {
        stream?.checkEnd();
        stream = new OggStream(pass, codec, page, progress);
        groupHasAudio = true;
      }
    } else if (!group.has(page.stream)) {
      rejectDamaged('the first page of an Ogg stream is missing');
    } else if (!groupHasAudio) {
      if (!stream) break;
      throw new BreakOff('The file goes on in a codec other than Opus, Vorbis or FLAC.');
    }
    groupIsOpen = page.isFirst;

    const run = groupHasAudio && page.stream === stream?.id && (await stream.read(page));
    if (run) yield run;
  }
  if (!stream) throw new NotBuiltIn('Ogg without Opus, Vorbis or FLAC is not built in');
  stream.checkEnd();
}

/** Another decoder would pass over damage, and may stop after the first of joined streams. The pages show both. */
async function surveyPages(pass: FilePass, start: number, rate: number): Promise<void> {
  let samples = 0;
  let last: OggPage | undefined;
  for await (const page of readPages(pass, start)) {
    if (page.isFirst && codecOf(page)) samples += Math.max(0, last?.position ?? 0);
    if (page.isFirst ? codecOf(page) : page.stream === last?.stream) last = page;
  }
  if (!last?.isLast) warnOfOpenEnd(pass);
  pass.expect({ seconds: (samples + (last?.position ?? 0)) / rate, isStated: true });
}

/** Opus, Vorbis or FLAC. */
export async function* decodeOgg(pass: FilePass, start: number): AsyncGenerator<Block> {
  try {
    yield* decodeRuns(readRuns(pass, start));
  } catch (error) {
    if (error instanceof NotBuiltIn && error.clues.rate) await surveyPages(pass, start, error.clues.rate);
    throw error;
  }
}
