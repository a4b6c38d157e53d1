import type { Block } from './block.js';
import { BreakOff, type PacketDecoder } from './file-pass.js';

/** Packets that follow one another in a stream, such as those of an Ogg page. */
export interface Run {
  decoder: PacketDecoder;
  packets: Uint8Array[];
  /** Cuts from their samples what is not to be played. The runs' turns come in order. */
  trim(block: Block): Block;
}

/** Batches that are being decoded while the one before them is analysed. Each holds a few MB of samples. */
const BATCHES_AHEAD = 2;

/** Joins runs of one decoder into batches of the size that it asks for. */
async function* gather(runs: AsyncIterable<Run>): AsyncGenerator<Run[]> {
  let batch: Run[] = [];
  let packets = 0;
  const takeBatch = (): Run[] => {
    const full = batch;
    batch = [];
    packets = 0;
    return full;
  };
  try {
    for await (const run of runs) {
      if (batch[0] && batch[0].decoder !== run.decoder) yield takeBatch();
      batch.push(run);
      packets += run.packets.length;
      if (packets >= (run.decoder.batchPackets ?? 0)) yield takeBatch();
    }
  } catch (error) {
    if (error instanceof BreakOff && batch[0]) yield batch;
    throw error;
  }
  if (batch[0]) yield batch;
}

/** The batches, and then the break that ended them, if one did. So all that comes before a break is decoded first. */
async function* withBreak(batches: AsyncIterable<Run[]>): AsyncGenerator<Run[] | BreakOff> {
  try {
    yield* batches;
  } catch (error) {
    if (!(error instanceof BreakOff)) throw error;
    yield error;
  }
}

/** Decodes the runs, and closes each decoder after its last. */
export async function* decodeRuns(runs: AsyncIterable<Run>): AsyncGenerator<Block> {
  const started: { batch: Run[]; blocks: Promise<Block[]> }[] = [];
  async function* finishAllBut(count: number): AsyncGenerator<Block> {
    while (started.length > count) {
      const { batch, blocks } = started.shift()!;
      const decoded = await blocks;
      for (const [at, block] of decoded.entries()) yield batch[at]!.trim(block);
      batch[0]!.decoder.release?.(decoded);
    }
  }

  let decoder: PacketDecoder | undefined;
  try {
    for await (const batch of withBreak(gather(runs))) {
      if (batch instanceof BreakOff) {
        yield* finishAllBut(0);
        throw batch;
      }
      if (batch[0]!.decoder !== decoder) {
        yield* finishAllBut(0);
        decoder?.close();
        decoder = batch[0]!.decoder;
      }
      const blocks = Promise.resolve(decoder.decode(batch.map(({ packets }) => packets)));
      // A failure is thrown in its turn, and is of no interest if an earlier one comes first.
      blocks.catch(() => {});
      started.push({ batch, blocks });
      yield* finishAllBut(decoder.batchPackets ? BATCHES_AHEAD : 0);
    }
    yield* finishAllBut(0);
  } finally {
    decoder?.close();
  }
}
