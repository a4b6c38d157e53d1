import { type Block, type Blocks, cutBlock, lengthOf } from './block.js';
import { BreakOff, type FilePass, type PacketDecoder } from './file-pass.js';
import { checkedFrames, type Mp3Frame } from './mp3-frames.js';
import { decodeRuns, type Run } from './runs.js';

/** Every decoder's filter bank puts this many samples before the sound. */
const DECODER_DELAY = 529;
const RUN_FRAMES = 32;

/** The output of one encoder. Its delay and padding are taken off where a tag gives them, as libsndfile and ffmpeg do. */
class Mp3Part {
  /** The samples of its frames that are to be played. */
  readonly #start: number = 0;
  readonly #end: number = Number.POSITIVE_INFINITY;
  #decoded = 0;

  constructor({ tag, header }: Mp3Frame) {
    if (!tag?.frames) return;
    this.#start = DECODER_DELAY + tag.delay;
    this.#end = DECODER_DELAY + tag.frames * header.frameSamples - tag.padding;
  }

  readonly trim = (block: Block): Block => {
    const position = this.#decoded;
    this.#decoded += lengthOf(block);
    return cutBlock(block, this.#start - position, this.#end - position);
  };
}

/** Tells the length of a file: by its tag, or else by the mean size of the frames so far. */
class LengthGuess {
  readonly #pass: FilePass;
  #seconds = 0;
  #bytes = 0;
  #isStated = false;

  constructor(pass: FilePass) {
    this.#pass = pass;
  }

  add({ header, tag, bytesLeft, startsPart }: Mp3Frame): void {
    const frameSeconds = header.frameSamples / header.rate;
    if (startsPart) {
      // A file that is much larger than its tag says has more parts.
      this.#isStated = tag !== undefined && tag.frames > 0 && (tag.bytes === 0 || bytesLeft < 1.01 * tag.bytes);
    }
    if (tag && this.#isStated) {
      const seconds = this.#seconds + tag.frames * frameSeconds - (tag.delay + tag.padding) / header.rate;
      this.#pass.expect({ seconds, isStated: true });
    }
    this.#seconds += frameSeconds;
    this.#bytes += header.bytes;
    if (!this.#isStated) this.#pass.expect({ seconds: this.#seconds * (1 + bytesLeft / this.#bytes), isStated: false });
  }
}

async function* readRuns(pass: FilePass, start: number): AsyncGenerator<Run> {
  const lengthGuess = new LengthGuess(pass);
  let part: Mp3Part | undefined;
  let decoder: PacketDecoder | undefined;
  let previous: Mp3Frame | undefined;
  let run: Run | undefined;
  try {
    for await (const frame of checkedFrames(pass, start)) {
      const { header, startsPart } = frame;
      const needsDecoder = startsPart || header.rate !== previous?.header.rate || header.mono !== previous.header.mono;
      if (run && (needsDecoder || run.packets.length === RUN_FRAMES)) {
        yield run;
        run = undefined;
      }
      if (startsPart) part = new Mp3Part(frame);
      if (needsDecoder) decoder = await pass.codecs.openMp3(header);
      run ??= { decoder: decoder!, packets: [], trim: part!.trim };
      if (!frame.tag) run.packets.push(frame.bytes);
      lengthGuess.add(frame);
      previous = frame;
    }
  } catch (error) {
    if (run && error instanceof BreakOff) yield run;
    throw error;
  }
  if (run) yield run;
}

export const decodeMp3 = (pass: FilePass, start: number): Blocks => decodeRuns(readRuns(pass, start));
