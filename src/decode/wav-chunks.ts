import { type ByteSource, charactersOf, hasMarker, viewOf } from './bytes.js';
import { type FilePass, rejectDamaged, warnOfLoss } from './file-pass.js';
import { endOfAudio, isTrailer } from './tags.js';

const CHUNK_HEADER_BYTES = 8;
const RIFF_HEADER_BYTES = 12;
/** How far from the end of a file its closing tags are looked for. */
const TAIL_BYTES = 2 ** 16;

/** A chunk's content, as its header states it. */
export interface Chunk {
  name: string;
  start: number;
  size: number;
}

/** The bytes that hold samples. */
export interface SampleSpan {
  start: number;
  end: number;
  /** Evidence that the file is cut short. */
  damage?: string;
}

/**
 * A writer to a pipe cannot go back to fill in the size, so it puts a large one: 2^32 − 1 (ffmpeg), about 2^31 (SoX,
 * arecord, GStreamer), or a round number of billions.
 */
function isStandIn(size: number): boolean {
  const isJustUnder = (limit: number): boolean => size <= limit && size >= limit - 2 ** 17;
  return isJustUnder(2 ** 31) || isJustUnder(2 ** 32) || size % 1e9 === 0 || size >= 2 ** 62;
}

/** The chunks of a RIFF, RIFX, RF64 or BW64 file. */
export class WavChunks {
  readonly littleEndian: boolean;
  format!: Chunk;
  readonly #file: ByteSource;
  #riff!: Chunk;
  #data!: Chunk;

  static async open(file: ByteSource, start: number): Promise<WavChunks> {
    const chunks = new WavChunks(file, !(await hasMarker(file, start, 'RIFX')));
    await chunks.#findFormatAndData(start);
    return chunks;
  }

  private constructor(file: ByteSource, littleEndian: boolean) {
    this.#file = file;
    this.littleEndian = littleEndian;
  }

  async #findFormatAndData(start: number): Promise<void> {
    this.#riff = (await this.#chunkAt(start))!;
    const found = new Map<string, Chunk>();
    let chunk = await this.#chunkAt(start + RIFF_HEADER_BYTES);
    while (chunk) {
      const sizes64 = chunk.name === 'data' && found.get('ds64');
      if (sizes64 && sizes64.size >= 16) {
        const sizes = viewOf(await this.#file.read(sizes64.start, 16));
        this.#riff.size = Number(sizes.getBigUint64(0, true));
        chunk.size = Number(sizes.getBigUint64(8, true));
      }
      found.set(chunk.name, chunk);
      if (found.has('fmt ') && found.has('data')) break;
      chunk = await this.#chunkAt(await this.#endOf(chunk));
    }
    this.format = found.get('fmt ') ?? rejectDamaged('it has no "fmt " chunk');
    this.#data = found.get('data') ?? rejectDamaged('it has no "data" chunk');
  }

  /** Weighs the stated size of the samples against the size of the file. */
  async findSamples(pass: FilePass, frameBytes: number): Promise<SampleSpan> {
    const file = this.#file;
    const { start, size } = this.#data;
    const left = file.size - start;
    if (size > left) return this.#spanOfOverstated(pass);

    const strayStart = await this.#endOfChunks(await this.#endOf(this.#data));
    if ((await isTrailer(file, strayStart)) && (size > 0 || strayStart > start)) return { start, end: start + size };

    // Python's wave module states the size of the first block that it wrote to a pipe, and a crashed recorder states 0.
    const followsDirectly = strayStart <= start + size + 1 && !(await hasMarker(file, strayStart, 'RIFF'));
    const continues = isStandIn(size) || (left >= 2 * size && left % frameBytes === 0);
    if (followsDirectly && continues) {
      pass.warn(`Its header states ${size} bytes of samples, but ${left} follow. All were read.`);
      return { start, end: await this.#startOfClosingTags() };
    }
    warnOfLoss(pass, `its last ${file.size - strayStart} bytes are in no chunk, and were not read`);
    return { start, end: start + size };
  }

  async #spanOfOverstated(pass: FilePass): Promise<SampleSpan> {
    const file = this.#file;
    const { start, size } = this.#data;
    const riffEnd = this.#riff.start + this.#riff.size;
    // Some writers put the size of the whole file in both fields. That, or a right RIFF size, shows that nothing is lost.
    const isWhole = riffEnd === file.size || (size === file.size && this.#riff.size === file.size);
    if (!isWhole && !isStandIn(size) && size !== file.size) {
      return { start, end: file.size, damage: `its "data" chunk has ${file.size - start} of ${size} bytes` };
    }
    if (!isWhole) warnOfLoss(pass, 'its header does not state its true length, so it was read to its end');
    return { start, end: await this.#startOfClosingTags() };
  }

  /** Where samples of unknown length end. A streaming writer may have put a list of tags after them. */
  async #startOfClosingTags(): Promise<number> {
    const end = await endOfAudio(this.#file);
    const tailStart = Math.max(this.#data.start, end - TAIL_BYTES);
    const tail = charactersOf(await this.#file.read(tailStart, end - tailStart));
    for (const { index } of tail.matchAll(/LIST|id3 |cue /gi)) {
      if ((await this.#endOfChunks(tailStart + index)) >= end) return tailStart + index;
    }
    return end;
  }

  /** The end of the run of whole chunks from `start` on. A second RIFF header starts another file. */
  async #endOfChunks(start: number): Promise<number> {
    let end = start;
    for (let chunk = await this.#chunkAt(end); chunk; chunk = await this.#chunkAt(end)) {
      if (chunk.name === 'RIFF' || chunk.name === 'data' || chunk.start + chunk.size > this.#file.size) break;
      end = await this.#endOf(chunk);
    }
    return end;
  }

  /** A chunk of odd size should be followed by a zero, which some writers leave out. */
  async #endOf({ start, size }: Chunk): Promise<number> {
    const end = start + size;
    if (size % 2 === 0) return end;
    const unpadded = await this.#chunkAt(end);
    return unpadded && unpadded.start + unpadded.size <= this.#file.size ? end : end + 1;
  }

  async #chunkAt(at: number): Promise<Chunk | undefined> {
    const header = await this.#file.read(at, CHUNK_HEADER_BYTES);
    const name = charactersOf(header, 0, 4);
    if (header.length < CHUNK_HEADER_BYTES || !/^[ -~]{4}$/.test(name)) return undefined;
    return { name, start: at + CHUNK_HEADER_BYTES, size: viewOf(header).getUint32(4, this.littleEndian) };
  }
}
