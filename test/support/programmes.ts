/** A tone of 1 kHz whose level changes: each step is its seconds and its peak in dBFS. `rate` is a multiple of 100. */
export function toneSequence(rate: number, steps: number[][]): Float32Array<ArrayBuffer> {
  const lengths = steps.map(([seconds]) => Math.round(seconds! * rate));
  const samples = new Float32Array(lengths.reduce((sum, length) => sum + length));
  // The tone repeats after 10 ms, and copying is far quicker than a sine for each sample.
  const period = rate / 100;
  let start = 0;
  for (const [index, length] of lengths.entries()) {
    const amplitude = 10 ** (steps[index]![1]! / 20);
    const part = samples.subarray(start, start + length);
    for (let at = 0; at < period; at++) part[at] = amplitude * Math.sin((2 * Math.PI * 1000 * (start + at)) / rate);
    for (let filled = period; filled < length; filled *= 2) part.copyWithin(filled, 0, filled);
    start += length;
  }
  return samples;
}
