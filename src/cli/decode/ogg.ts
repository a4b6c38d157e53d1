import {
  type Block,
  BreakOff,
  type FilePass,
  NotBuiltIn,
  type PacketDecoder,
  rejectDamaged,
  warnOfLoss,
} from './file-pass.js';
import { type OggPage, readPages } from './ogg-pages.js';

interface Codec {
  /** How its first packet starts. */
  magic: string;
  /** Whether a first page whose position is less than its samples asks for the surplus to be dropped. */
  trimsStart?: boolean;
  /** Whether a packet is one more header, after the `count` that have come. */
  isHeader(packet: Buffer, count: number): boolean;
  open(headers: Buffer[], channel: number | undefined): Promise<PacketDecoder>;
}

const CODECS: Codec[] = [
  {
    magic: 'OpusHead',
    isHeader: (_, count) => count < 2,
    open: async ([head], channel) => (await import('./opus.js')).openOpus(head!, channel),
  },
  {
    magic: '\x01vorbis',
    trimsStart: true,
    isHeader: (_, count) => count < 3,
    open: async ([first, , setup], channel) => (await import('./vorbis.js')).openVorbis(first!, setup!, channel),
  },
  {
    magic: '\x7fFLAC',
    isHeader: (packet) => packet[0] !== 0xff,
    open: async ([head], channel) =>
      (await import('./flac-frame.js')).openFlac(head!.subarray(head!.indexOf('fLaC')), channel),
  },
];

const codecOf = ({ pieces: [first] }: OggPage): Codec | undefined =>
  CODECS.find(({ magic }) => first?.toString('latin1', 0, magic.length) === magic);

/** One audio stream, from its first page to its last. */
class OggStream {
  readonly id: number;
  hasEnded = false;
  readonly #pass: FilePass;
  readonly #codec: Codec;
  readonly #headers: Buffer[] = [];
  #decoder: PacketDecoder | undefined;
  #nextNumber: number;
  /** The pieces so far of a packet that goes on in the next page. */
  #unfinished: Buffer[] = [];
  /** That of the last page with audio. */
  #position: number | undefined;
  /** Samples still to be dropped from the start. */
  #delay = 0;

  constructor(pass: FilePass, codec: Codec, first: OggPage) {
    this.id = first.stream;
    this.#pass = pass;
    this.#codec = codec;
    this.#nextNumber = first.number;
  }

  async decode(page: OggPage): Promise<Block | undefined> {
    this.#checkOrder(page);
    this.hasEnded = page.isLast;
    const packets = this.#completePackets(page);
    while (!this.#decoder && packets[0] && this.#codec.isHeader(packets[0], this.#headers.length)) {
      this.#headers.push(packets.shift()!);
    }
    if (packets.length === 0) return undefined;
    if (!this.#decoder) {
      this.#decoder = await this.#codec.open(this.#headers, this.#pass.channel);
      this.#delay = this.#decoder.delay;
    }
    const samples = await this.#decoder.decode(packets);
    return { samples: this.#trim(samples, page), rate: this.#decoder.rate };
  }

  /** Reports what shows that the stream was not over when its pages ran out. */
  checkEnd(): void {
    if (!this.hasEnded) warnOfLoss(this.#pass, 'its last Ogg page is not marked as the end');
  }

  close(): void {
    this.#decoder?.close();
    this.#decoder = undefined;
  }

  #checkOrder({ number }: OggPage): void {
    if (number !== this.#nextNumber) {
      // A capture of a broadcast has the headers, and then the pages from the moment of tuning in.
      const isCapture = !this.#decoder && !this.#codec.isHeader(Buffer.of(0xff), this.#headers.length);
      if (!isCapture) rejectDamaged(`Ogg page ${this.#nextNumber} is missing`);
      warnOfLoss(this.#pass, `its audio starts at Ogg page ${number}`);
    }
    this.#nextNumber = number + 1;
  }

  #completePackets({ pieces, continuesPacket, endsPacket }: OggPage): Buffer[] {
    const packets: Buffer[] = [];
    const startIsLost = continuesPacket && this.#unfinished.length === 0;
    for (let at = startIsLost ? 1 : 0; at < pieces.length; at++) {
      this.#unfinished.push(pieces[at]!);
      if (at === pieces.length - 1 && !endsPacket) break;
      const packet = this.#unfinished.length === 1 ? pieces[at]! : Buffer.concat(this.#unfinished);
      this.#unfinished = [];
      // Some writers close a stream with an empty packet.
      if (packet.length > 0) packets.push(packet);
    }
    return packets;
  }

  /** Drops the encoder's delay and padding. The pages' positions tell them, and need not start at zero. */
  #trim(samples: Float32Array, { position, isLast }: OggPage): Float32Array {
    const surplus = Math.max(0, samples.length - (position - (this.#position ?? 0)));
    const startsEarly = this.#position === undefined && !isLast && position > 0 && this.#codec.trimsStart;
    if (startsEarly) this.#delay = surplus;
    this.#position = position;

    const start = Math.min(this.#delay, samples.length);
    this.#delay -= start;
    const isPadded = isLast && surplus <= samples.length;
    return samples.subarray(start, samples.length - (isPadded ? surplus : 0));
  }
}

/** Opus, Vorbis or FLAC. Streams that follow one another are joined; of streams side by side, the first is read. */
export async function* decodeOgg(pass: FilePass, start: number): AsyncGenerator<Block> {
  let stream: OggStream | undefined;
  /** The streams that started together, as sound and picture do. */
  const group = new Set<number>();
  let groupIsOpen = true;
  let groupHasAudio = false;
  try {
    for (const page of readPages(pass, start)) {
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
          stream?.close();
          stream = new OggStream(pass, codec, page);
          groupHasAudio = true;
        }
      } else if (!group.has(page.stream)) {
        rejectDamaged('the first page of an Ogg stream is missing');
      } else if (!groupHasAudio) {
        if (!stream) break;
        throw new BreakOff('The file goes on in a codec other than Opus, Vorbis or FLAC.');
      }
      groupIsOpen = page.isFirst;

      const block = groupHasAudio && page.stream === stream?.id && (await stream.decode(page));
      if (block) yield block;
    }
    if (!stream) throw new NotBuiltIn('Ogg without Opus, Vorbis or FLAC is not built in');
    stream.checkEnd();
  } finally {
    stream?.close();
  }
}
