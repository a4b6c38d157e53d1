/**
 * A ring of fixed-size rows, for one writer that never waits and any number of readers on any threads.
 *
 * The buffer is 32-bit words: the header, then `capacity` rows. The writer counts a row in STARTED
 * before it touches the row's slot, and in FINISHED afterwards. A reader copies a finished row and then looks at
 * STARTED: if the writer has come round to that slot, the copy may be torn and is thrown away. Readers keep their
 * cursors to themselves, so none can hold up the writer or another reader.
 *
 * The header ends in a few bells. Each reader waits on its own, so the writer can wake one and let the others sleep.
 */
const STARTED = 0;
const FINISHED = 1;
const CAPACITY = 2;
const ROW_WORDS = 3;
const FIRST_BELL = 4;
/** Further readers share bells, and are woken more often than they need. */
const BELLS = 8;
const HEADER_WORDS = FIRST_BELL + BELLS;

/** Counters wrap at a multiple of the capacity, low enough that their sums stay integers that V8 does not box. */
const periodOf = (capacity: number): number => 2 ** 29 - (2 ** 29 % capacity);

const bellWord = (bell: number): number => FIRST_BELL + (bell % BELLS);

/** Counters start this close to their wrap, so that it is crossed in every session and not once in months. */
const ROWS_BEFORE_WRAP = 1000;

function ringBell(words: Int32Array, bell: number): void {
  Atomics.add(words, bellWord(bell), 1);
  Atomics.notify(words, bellWord(bell));
}

export function createRing(capacity: number, rowWords: number, shared: boolean): ArrayBufferLike {
  const buffer = new (shared ? SharedArrayBuffer : ArrayBuffer)(4 * (HEADER_WORDS + capacity * rowWords));
  const first = periodOf(capacity) - ROWS_BEFORE_WRAP;
  new Int32Array(buffer).set([first, first, capacity, rowWords]);
  return buffer;
}

/** The audio thread's end. It allocates nothing. */
export class RingWriter {
  readonly capacity: number;
  /** Where a reader starts in order to get the next row. */
  cursor: number;
  readonly #words: Int32Array;
  readonly #floats: Float32Array;
  readonly #period: number;

  constructor(buffer: ArrayBufferLike) {
    this.#words = new Int32Array(buffer);
    this.#floats = new Float32Array(buffer);
    this.capacity = this.#words[CAPACITY]!;
    this.cursor = this.#words[FINISHED]!;
    this.#period = periodOf(this.capacity) | 0;
  }

  /** Makes one row of `parts`, bit for bit, over the oldest row. */
  write(parts: readonly Float32Array[]): void {
    const words = this.#words;
    let at = HEADER_WORDS + (this.cursor % this.capacity) * words[ROW_WORDS]!;
    this.cursor = (this.cursor + 1) % this.#period;
    // A plain store would let the writes below overtake it on ARM. See `RingReader.read`.
    Atomics.exchange(words, STARTED, this.cursor);
    for (let part = 0; part < parts.length; part++) {
      this.#floats.set(parts[part]!, at);
      at += parts[part]!.length;
    }
    Atomics.store(words, FINISHED, this.cursor);
  }

  wake(bell: number): void {
    ringBell(this.#words, bell);
  }
}

export class RingReader {
  cursor: number;
  readonly #words: Int32Array;
  readonly #capacity: number;
  readonly #period: number;

  constructor(buffer: ArrayBufferLike, cursor: number) {
    this.cursor = cursor;
    this.#words = new Int32Array(buffer);
    this.#capacity = this.#words[CAPACITY]!;
    this.#period = periodOf(this.#capacity);
  }

  /** Rows that could be read now. */
  get available(): number {
    return Math.min(this.#behind(Atomics.load(this.#words, FINISHED)), this.#capacity);
  }

  /** Copies the oldest unread row that is still whole. If there is none it returns false, and `row` is garbage. */
  read(row: Int32Array): boolean {
    const words = this.#words;
    for (;;) {
      const unread = this.#behind(Atomics.load(words, FINISHED));
      if (unread === 0) return false;
      if (unread > this.#capacity) this.#advance(unread - this.#capacity);
      const start = HEADER_WORDS + (this.cursor % this.#capacity) * row.length;
      for (let at = 0; at < row.length; at++) row[at] = words[start + at]!;
      // Both sides read and write STARTED, which orders them: either the copy came first, or it shows here.
      const whole = this.#behind(Atomics.add(words, STARTED, 0)) <= this.#capacity;
      this.#advance(1);
      if (whole) return true;
    }
  }

  /** How often the bell has rung. Take it before reading the rows, and give it to `wait` afterwards. */
  countWakes(bell: number): number {
    return Atomics.load(this.#words, bellWord(bell));
  }

  /** Resolves when the bell next rings. There is no promise if it has rung since it was counted. */
  wait(bell: number, wakes: number): Promise<unknown> | undefined {
    const result = Atomics.waitAsync(this.#words, bellWord(bell), wakes);
    return result.async ? result.value : undefined;
  }

  /** Ends a `wait`, which would hold the buffer for ever. */
  interrupt(bell: number): void {
    ringBell(this.#words, bell);
  }

  #behind(counter: number): number {
    return (counter - this.cursor + this.#period) % this.#period;
  }

  #advance(rows: number): void {
    this.cursor = (this.cursor + rows) % this.#period;
  }
}
