/** A vector in generated code. Its sign is carried along until an addition or a subtraction can absorb it. */
export interface Value {
  name: string;
  negated?: boolean;
}

export interface Complex {
  re: Value;
  im: Value;
}

export const negate = ({ name, negated }: Value): Value => ({ name, negated: !negated });
export const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

/** A value that is written out only when it is asked for, so that it takes no register until then. */
export type Later = () => Complex;

/** Straight-line AssemblyScript, written by doing arithmetic on names. */
export class Block {
  readonly #lines: string[] = [];
  #parkedBytes = 0;

  toString(): string {
    return this.#lines.join('\n');
  }

  statement(line: string): void {
    this.#lines.push(line);
  }

  define(expression: string): Value {
    const name = `x${this.#lines.length}`;
    this.statement(`const ${name} = ${expression};`);
    return { name };
  }

  /**
   * Sets a value aside in memory. x86 has 16 vector registers, and V8 moves every load up to the last store before
   * it: left to itself, it spills far more of a radix-8 butterfly than this parks.
   */
  park({ re, im }: Complex): Later {
    const [fetchRe, fetchIm] = [re, im].map(({ name, negated }) => {
      const place = this.#parkedBytes;
      this.#parkedBytes += 16;
      this.statement(`v128.store(PARKING, ${name}, ${place});`);
      return (): Value => ({ ...this.define(`v128.load(PARKING, ${place})`), negated });
    });
    return () => ({ re: fetchRe!(), im: fetchIm!() });
  }

  parkIf(crowded: boolean, value: Complex): Later {
    return crowded ? this.park(value) : () => value;
  }

  /** The value as an expression, sign included. */
  read({ name, negated }: Value): string {
    return negated ? `f32x4.neg(${name})` : name;
  }

  add(a: Value, b: Value): Value {
    if (!a.negated === !b.negated) return { ...this.define(`add(${a.name}, ${b.name})`), negated: a.negated };
    return this.define(a.negated ? `sub(${b.name}, ${a.name})` : `sub(${a.name}, ${b.name})`);
  }

  sub(a: Value, b: Value): Value {
    return this.add(a, negate(b));
  }

  mul(a: Value, b: Value): Value {
    return { ...this.define(`mul(${a.name}, ${b.name})`), negated: !a.negated !== !b.negated };
  }

  scale(a: Value, factor: number): Value {
    return this.mul(a, { name: `splat(${Math.fround(Math.abs(factor))})`, negated: factor < 0 });
  }

  plus(a: Complex, b: Complex): Complex {
    return { re: this.add(a.re, b.re), im: this.add(a.im, b.im) };
  }

  minus(a: Complex, b: Complex): Complex {
    return { re: this.sub(a.re, b.re), im: this.sub(a.im, b.im) };
  }

  times(a: Complex, b: Complex): Complex {
    return {
      re: this.sub(this.mul(a.re, b.re), this.mul(a.im, b.im)),
      im: this.add(this.mul(a.re, b.im), this.mul(a.im, b.re)),
    };
  }

  /** The DFT of 1, 2, 4 or 8 points, of an odd number, or of twice an odd number. A `crowded` one parks its first half. */
  dft(inputs: Later[], crowded = inputs.length >= 8): Later[] {
    const size = inputs.length;
    if (size === 1) return inputs;
    if (size % 2 === 1) return this.#oddDft(inputs).map((output) => () => output);
    const half = size / 2;
    // With coprime halves, Good's index map needs no twiddles.
    const coprime = half % 2 === 1;
    const evens = this.dft(range(half).map((index) => inputs[2 * index]!)).map((output) => {
      const even = output();
      return this.parkIf(crowded, even);
    });
    const oddInputs = range(half).map((index) => inputs[(2 * index + (coprime ? half : 1)) % size]!);
    const odds = this.dft(oddInputs, size >= 8);
    const pairs = range(half).map((k) =>
      once(() => [evens[k]!(), this.turn(odds[k]!(), coprime ? 4 * (k % 2) : (8 * k) / size)] as const),
    );
    return [...pairs.map((pair) => () => this.plus(...pair())), ...pairs.map((pair) => () => this.minus(...pair()))];
  }

  /** Multiplies by e^(−2πi·eighths/8). */
  turn({ re, im }: Complex, eighths: number): Complex {
    if (eighths === 0) return { re, im };
    if (eighths >= 2) return this.turn({ re: im, im: negate(re) }, eighths - 2);
    return { re: this.scale(this.add(re, im), Math.SQRT1_2), im: this.scale(this.sub(im, re), Math.SQRT1_2) };
  }

  /** Outputs k and n − k share their cosine terms, and their sine terms but for the sign. */
  #oddDft([loadFirst, ...rest]: Later[]): Complex[] {
    const size = rest.length + 1;
    const pairs = range(rest.length / 2);
    const folded = pairs.map((index) => {
      const [a, b] = [rest[index]!(), rest.at(-1 - index)!()];
      return { sum: this.plus(a, b), difference: this.parkIf(index < pairs.length - 1, this.minus(a, b)) };
    });
    const first = loadFirst!();
    const sums = folded.map(({ sum }) => sum);
    const differences = once(() => folded.map(({ difference }) => difference()));
    const sum = (terms: Complex[]): Complex => terms.reduce((a, b) => this.plus(a, b));
    const outputs = [sum([first, ...sums])];
    for (const k of pairs.map((index) => index + 1)) {
      const weigh = (terms: Complex[], wave: (radians: number) => number): Complex[] =>
        terms.map(({ re, im }, index) => {
          const weight = wave((2 * Math.PI * k * (index + 1)) / size);
          return { re: this.scale(re, weight), im: this.scale(im, weight) };
        });
      const cosines = sum([first, ...weigh(sums, Math.cos)]);
      const sines = this.turn(sum(weigh(differences(), Math.sin)), 2);
      outputs[k] = this.plus(cosines, sines);
      outputs[size - k] = this.minus(cosines, sines);
    }
    return outputs;
  }
}
