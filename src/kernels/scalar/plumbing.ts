export interface CopyStep {
  op: 'copy';
  input: Float32Array;
  output: Float32Array;
}

export function copy({ input, output }: CopyStep): void {
  output.set(input);
}

/** The largest of `width` neighbours. An even width reaches one further down than up. */
export interface NeighbourMaxStep {
  op: 'neighbourMax';
  input: Float32Array;
  output: Float32Array;
  width: number;
}

export function neighbourMax({ input, output, width }: NeighbourMaxStep): void {
  for (let index = 0; index < output.length; index++) {
    const first = index - (width >> 1);
    const end = Math.min(first + width, input.length);
    let largest = 0;
    for (let at = Math.max(first, 0); at < end; at++) largest = Math.max(largest, input[at]!);
    output[index] = largest;
  }
}
