import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRing, RingReader, RingWriter } from '../../../src/transport/ring.js';

const WORDS = 6;

/** Row n holds n in every word, so a torn one shows. */
function numberRows(ring: ArrayBufferLike) {
  const writer = new RingWriter(ring);
  const row = new Int32Array(WORDS);
  const parts = [new Float32Array(row.buffer, 0, 2), new Float32Array(row.buffer, 8)];
  let next = 0;
  const write = (count: number) => {
    for (let left = count; left > 0; left--) {
      row.fill(next++);
      writer.write(parts);
    }
    return next;
  };
  return { writer, write };
}

test('each reader gets the newest rows that fit, in order, on both sides of the wrap', () => {
  const turns = fc.array(fc.tuple(fc.integer({ min: 0, max: 150 }), fc.integer({ min: 0, max: 2 })), { minLength: 30 });
  const property = fc.property(fc.integer({ min: 1, max: 100 }), turns, (capacity, turns) => {
    const ring = createRing(capacity, WORDS, false);
    const { writer, write } = numberRows(ring);
    const readers = [0, 1, 2].map(() => ({ reader: new RingReader(ring, writer.cursor), next: 0 }));
    const row = new Int32Array(WORDS);
    for (const [count, which] of turns) {
      const written = write(count);
      const { reader, next } = readers[which];
      const first = Math.max(next, written - capacity);
      const got = [];
      while (reader.read(row)) got.push(row.join());
      expect(got).toEqual(
        Array.from({ length: written - first }, (_, at) =>
          Array(WORDS)
            .fill(first + at)
            .join(),
        ),
      );
      readers[which].next = written;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test('a row keeps its bits, even those of a NaN', () => {
  const ring = createRing(1, 2, true);
  const writer = new RingWriter(ring);
  const reader = new RingReader(ring, writer.cursor);
  const bits = Int32Array.of(0x7f800001, -1);
  writer.write([new Float32Array(bits.buffer)]);
  const row = new Int32Array(2);
  reader.read(row);
  expect(row).toEqual(bits);
});

/** Fills each ring in turn as fast as it can, once the reader has come to it. Now and then it lets the reader catch up. */
const WRITER = `
  const { workerData: { rings, rowsPerRing, words, readerRing, source } } = require('node:worker_threads');
  require('tsx/cjs');
  const { RingWriter } = require(source);
  const row = new Int32Array(words);
  const parts = [new Float32Array(row.buffer, 0, 2), new Float32Array(row.buffer, 8)];
  let next = 0;
  for (const [at, ring] of rings.entries()) {
    Atomics.wait(readerRing, 0, at - 1);
    const writer = new RingWriter(ring);
    for (let left = rowsPerRing; left > 0; left--) {
      row.fill(next++);
      writer.write(parts);
      if (left % 5000 === 0) Atomics.wait(readerRing, 0, at, 0.01);
    }
  }`;

test('ten million rows cross tiny rings between two threads, with none torn or out of order', async () => {
  const rowsPerRing = 100_000;
  // Each ring's counters wrap once, and a capacity of 3 or 5 does not divide a power of two.
  const rings = Array.from({ length: 100 }, (_, at) => createRing(2 + (at % 4), WORDS, true));
  const firstCursors = rings.map((ring) => new RingWriter(ring).cursor);
  const readerRing = new Int32Array(new SharedArrayBuffer(4)).fill(-1);
  const source = `${import.meta.dirname}/../../../src/transport/ring.ts`;
  const worker = new Worker(WRITER, {
    eval: true,
    workerData: { rings, rowsPerRing, words: WORDS, readerRing, source },
  });
  const exited = once(worker, 'exit');
  await once(worker, 'online');

  const deadline = Date.now() + 280_000;
  const row = new Int32Array(WORDS);
  const counts = { delivered: 0, dropped: 0, torn: 0, disordered: 0, wraps: 0 };
  let next = 0;
  for (const [at, ring] of rings.entries()) {
    const reader = new RingReader(ring, firstCursors[at]);
    Atomics.store(readerRing, 0, at);
    Atomics.notify(readerRing, 0);
    for (let idle = 0; next < (at + 1) * rowsPerRing; ) {
      if (!reader.read(row)) {
        if (++idle % 10_000 > 0) continue;
        // On a busy machine the writer may need this core.
        Atomics.wait(readerRing, 0, at, 0.01);
        if (Date.now() > deadline) await exited.then(() => expect.unreachable('The last row never came.'));
        continue;
      }
      if (row.some((word) => word !== row[0])) counts.torn++;
      if (row[0] < next) counts.disordered++;
      counts.dropped += Math.max(0, row[0] - next);
      counts.delivered++;
      next = row[0] + 1;
    }
    if (reader.cursor < firstCursors[at]) counts.wraps++;
  }
  await exited;

  console.log(counts);
  expect(counts).toMatchObject({ torn: 0, disordered: 0, wraps: rings.length });
  expect(counts.delivered + counts.dropped).toBe(10_000_000);
  expect(Math.min(counts.delivered, counts.dropped)).toBeGreaterThan(1000);
}, 300_000);

test('a row that the writer has begun to overwrite is skipped', () => {
  const ring = createRing(3, WORDS, true);
  const { writer, write } = numberRows(ring);
  const reader = new RingReader(ring, writer.cursor);
  write(3);
  const got = [];
  const interruption = {
    length: 1,
    // The writer reads this halfway through its row.
    get 0() {
      for (const row = new Int32Array(WORDS); reader.read(row); ) got.push(row[0]);
      return 0;
    },
  };
  writer.write([new Float32Array(1).fill(9), interruption]);
  expect(got).toEqual([1, 2]);
});
