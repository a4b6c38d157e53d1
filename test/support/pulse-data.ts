// The Gaussian-pulse data of Martinsson and Sandsten (2024), with the parameters of their published code.

export const LENGTH = 128;
/** √(256 / 2π): the width at which a pulse covers as many bins as frames. */
export const SIGMA = 6.38;
/** The signals have no rate of their own; the library needs one. */
export const RATE = 8000;
const CENTRE = 64;
const CYCLES_PER_SAMPLE = 0.25;

export const pulseConfig = (gaussianWidth: number) => ({
  stft: { gaussianWidth, windowSize: LENGTH, fftSize: 2 * LENGTH, hopSize: 1 },
});

function withoutMean(samples: Float32Array) {
  const mean = samples.reduce((sum, sample) => sum + sample, 0) / samples.length;
  return samples.map((sample) => sample - mean);
}

export function pulse(random: () => number, { centre = CENTRE, frequency = CYCLES_PER_SAMPLE, width = SIGMA } = {}) {
  const scaledToPeak = (valueAt: (n: number) => number) => {
    const values = new Float32Array(LENGTH).map((_, n) => valueAt(n));
    const peak = Math.max(...values);
    return values.map((value) => value / peak);
  };
  const phase = 2 * Math.PI * random();
  const envelope = scaledToPeak((n) => Math.exp(-0.5 * ((n - centre) / width) ** 2));
  const carrier = scaledToPeak((n) => Math.sin(2 * Math.PI * frequency * n + phase));
  return withoutMean(envelope.map((value, n) => value * carrier[n]));
}

/** `count` clips of three equally likely classes. */
export function pulseClips(count: number, random: () => number) {
  const between = (low: number, high: number) => low + (high - low) * random();
  const makers = {
    single: () => [pulse(random, { width: SIGMA * (random() < 0.5 ? between(1, 2.33751) : between(0.42781, 1)) })],
    apartInTime: (gap = between(SIGMA, 25.6)) => [-gap, gap].map((shift) => pulse(random, { centre: CENTRE + shift })),
    apartInFrequency: (gap = between(0.024922, 0.1)) =>
      [-gap, gap].map((shift) => pulse(random, { frequency: CYCLES_PER_SAMPLE + shift })),
  };
  const labels = Object.keys(makers);
  const clips: Record<string, Float32Array[]> = Object.fromEntries(labels.map((label) => [label, []]));
  for (let made = 0; made < count; made++) {
    const label = labels[Math.floor(labels.length * random())];
    const pulses = makers[label]();
    const gain = between(0.5, 1);
    const sampleAt = (n: number) => gain * pulses.reduce((sum, samples) => sum + samples[n], 0) + between(0, 0.5);
    clips[label].push(withoutMean(new Float32Array(LENGTH).map((_, n) => sampleAt(n))));
  }
  return clips;
}
